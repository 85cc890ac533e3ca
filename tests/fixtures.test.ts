import { testFixtures } from './support/markers.js';
import { FIXTURES } from './support/project.js';

testFixtures(FIXTURES);
