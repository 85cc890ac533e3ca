import { describe, expect, test } from 'vitest';
import { shippedModelsFor } from '../src/contracts/shipped-models.js';
import { pg } from '../src/libraries/pg.js';
import { web } from '../src/libraries/web.js';
import { Project } from './support/project.js';

const POOL = 'export class Pool { end(): void }';
const USER = "export { Pool } from 'pg';";

describe('the models of a package', () => {
  test('are left out of a program that lacks it', () => {
    const models = shippedModelsFor(new Project({ 'pool.d.ts': POOL }).program);
    expect(models.filter((model) => pg.includes(model))).toEqual([]);
    expect(models).toContain(web[0]);
  });

  test.each([
    ['its own types', { 'node_modules/pg/index.d.ts': POOL, 'user.ts': USER }],
    ['its @types package', { 'node_modules/@types/pg/index.d.ts': POOL, 'user.ts': USER }],
    ['a declared module', { 'ambient.d.ts': `declare module 'pg' { ${POOL} }`, 'user.ts': USER }],
  ])('are there for %s', (_, files) => {
    expect(shippedModelsFor(new Project(files).program)).toEqual(expect.arrayContaining([...pg]));
  });
});
