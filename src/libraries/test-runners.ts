import type { Model } from './model.js';
import { packaged } from './specifiers.js';

const SUITES = ['describe', 'suite', 'context', 'it', 'test', 'specify', 'fdescribe', 'fit', 'xdescribe', 'xit'];
const HOOKS = [
  'before',
  'after',
  'beforeAll',
  'afterAll',
  'beforeEach',
  'afterEach',
  'setup',
  'teardown',
  'suiteSetup',
  'suiteTeardown',
];

// `test` is the module `node:test`.
const RUNNERS = ['vitest', '@vitest/runner', 'jest', '@jest/globals', 'mocha', 'test'];

export const testRunners: readonly Model[] = [
  { function: packaged(RUNNERS, [...SUITES, ...HOOKS]), owner: 'test', returns: 'unowned' },
  // The runner disposes of its suites and of itself.
  { type: packaged('mocha', ['Suite', 'Runner', 'Mocha']), release: [] },
  // A mock patches nothing, and a spy only what the runner throws away with the file or restores between tests.
  { type: packaged(['@vitest/spy', 'jest', 'jest-mock'], ['MockInstance', 'Mock', 'SpyInstance']), release: [] },
  // What `vi.doMock` and its like return only undoes them early.
  { type: packaged('vitest', 'VitestUtils'), members: { '*': { returns: 'unowned' } } },
  { type: packaged('test', 'MockTimers'), release: [] },
];
