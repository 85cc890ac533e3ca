import path from 'node:path';
import { testFixtures } from '../support/markers.js';

testFixtures(path.join(import.meta.dirname, 'fixtures'));
