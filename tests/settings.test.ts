import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readSettings } from '../src/contracts/settings.js';
import { libraries } from '../src/libraries/index.js';
import { search } from './properties/support/lint-program.js';
import { marked, reported } from './support/markers.js';
import { lint, Project } from './support/project.js';

const file = (name: string) => ({ from: 'file', name });

describe('a wrong setting is an error that names the entry', () => {
  test.each([
    ['strict', "settings.ownership must be an object, but is 'strict'"],
    [{ strikt: true }, "settings.ownership has 'strikt', which is none of 'strict', 'models'"],
    [{ models: {} }, 'settings.ownership.models must be a list, but is an object'],
    [{ models: [{ release: ['close'] }] }, "settings.ownership.models[0] needs 'type'"],
    [{ models: [{ type: { from: 'package', name: 'Pool' } }] }, "settings.ownership.models[0].type needs 'package'"],
    [
      { models: [{ type: file('A') }, { function: file('f'), arguments: { 0: 'steal' } }] },
      "settings.ownership.models[1].arguments['0'] must be one of",
    ],
    [
      { models: [{ type: file('A'), members: { get: { arguments: { first: 'use' } } } }] },
      "settings.ownership.models[0].members['get'].arguments has the key 'first'",
    ],
    [{ models: [{ type: file('A'), holds: true }] }, 'settings.ownership.models[0].holds must be a noun or false'],
    [{ models: [{ function: file('f'), holds: 1 }] }, 'settings.ownership.models[0].holds must be a noun or false'],
    [{ models: [{ type: file('A'), keepsAlive: 'yes' }] }, 'settings.ownership.models[0].keepsAlive must be'],
    [{ models: [{ type: file('A'), startedBy: 'listen' }] }, 'settings.ownership.models[0].startedBy must be a list'],
    [{ models: [{ type: file('A'), teardown: 'leave' }] }, 'settings.ownership.models[0].teardown must be a list'],
    [{ models: [{ type: file('A'), setUp: [1] }] }, 'settings.ownership.models[0].setUp[0] must be'],
    [{ models: [{ function: file('f'), fails: 'often' }] }, 'settings.ownership.models[0].fails must be'],
    [{ models: [{ function: file('f'), owner: 'me' }] }, 'settings.ownership.models[0].owner must be one of'],
    [{ models: [{ function: file('f'), stream: true }] }, 'settings.ownership.models[0].stream must be one of'],
    [{ models: [{ function: file('f'), startedBy: [] }] }, "settings.ownership.models[0] has 'startedBy'"],
    [{ models: [{ type: file('A'), fails: true }] }, "settings.ownership.models[0] has 'fails'"],
    [
      { models: [{ function: file('f'), cases: [{ is: true }] }] },
      "settings.ownership.models[0].cases[0] needs 'given'",
    ],
    [
      { models: [{ function: file('f'), cases: [{ given: 'pooled' }] }] },
      'settings.ownership.models[0].cases[0].given must be a position',
    ],
  ])('%j', (settings, message) => {
    expect(() => lint('export {};', { settings })).toThrow(message);
  });
});

test('the shipped models are in the format that users write', () => {
  expect(readSettings({ models: libraries }, '/').models).toEqual(libraries);
});

test('any settings are either accepted or refused with a clear error', () => {
  const keys = fc.constantFrom(
    'models',
    'strict',
    'type',
    'function',
    'from',
    'name',
    'members',
    'arguments',
    'returns',
    '0',
    '__proto__',
  );
  const values = [fc.constantFrom<unknown>('file', 'lib', 'owned', 'move', '', '*', 0, -1, true, null, undefined)];
  const junk = fc.anything({ key: keys, values, maxDepth: 3, withSparseArray: true });
  const shapes = fc.oneof(
    junk,
    junk.map((each) => ({ models: [each] })),
    junk.map((members) => ({ models: [{ type: file('A'), members }] })),
  );
  const isHandled = fc.property(shapes, (settings) => {
    let outcome = 'accepted';
    try {
      readSettings(settings, '/');
    } catch (error) {
      outcome = (error as Error).message;
    }
    expect(outcome).toMatch(/^accepted$|^eslint-plugin-ownership: settings\.ownership/);
  });
  fc.assert(isHandled, search(500));
});

describe("a user's models", () => {
  const library =
    'export declare class Lease { renew(): void; giveBack(): void }\nexport declare function getLease(): Lease;';
  const code = (from: string) => `import { getLease } from '${from}';
    export function leaks() {
      getLease().renew(); // expect: require-dispose
    }
    export function returnsIt() {
      getLease().giveBack();
    }`;
  const models = (where: object) => ({
    models: [
      { type: { ...where, name: 'Lease' }, release: ['giveBack'] },
      { function: { ...where, name: 'getLease' }, returns: 'owned' },
    ],
  });
  const project = new Project({
    'node_modules/leases/index.d.ts': library,
    'leases.ts': library,
    'installed.ts': code('leases'),
    'local.ts': code('./leases.js'),
  });

  test.each([
    ['installed.ts', 'local.ts', { from: 'package', package: 'leases' }],
    ['local.ts', 'installed.ts', { from: 'file' }],
    ['local.ts', 'installed.ts', { from: 'file', path: 'leases.ts' }],
  ])('reach %s and not the same names in %s, by %j', (matching, other, where) => {
    expect(reported(project.lint(matching, { settings: models(where) }))).toEqual(marked(project.text(matching)));
    expect(project.lint(other, { settings: models(where) })).toEqual([]);
  });

  test('apply the first case that a call meets', () => {
    const text = `declare function take(options?: { mode?: string; owner?: object }): { shut(): void };
      export function leases(options: { owner?: object }, rest: []) {
        take(); // expect: require-dispose
        take({ mode: 'own', owner: undefined }); // expect: require-dispose
        take({ mode: 'kept', owner: {} }); // expect: require-dispose
        take({ mode: 'pooled' });
        take({ owner: {} });
        take(options);
        take({ ...options });
        take(...rest);
      }`;
    const cases = [
      { given: '0.mode', is: 'kept' },
      { given: '0.mode', is: 'pooled', returns: 'unowned' },
      { given: '0.owner', returns: 'unowned' },
    ];
    const settings = { models: [{ function: file('take'), returns: 'owned', releasedBy: 'shut', cases }] };
    expect(reported(lint(text, { settings }))).toEqual(marked(text));
  });

  test('come before the shipped ones', () => {
    const frame = 'export function draw(canvas: HTMLCanvasElement) { new VideoFrame(canvas); }';
    const settings = { models: [{ type: { from: 'lib', name: 'VideoFrame' }, release: [] }] };
    expect(reported(lint(frame))).toEqual(['1 require-dispose']);
    expect(lint(frame, { settings })).toEqual([]);
  });
});
