import { lstatSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, inject, test } from 'vitest';
import { run } from './support/command.js';
import { Folder } from './support/folder.js';
import { markedIn, reportedIn, squigglesIn } from './support/reports.js';
import { install, NEWEST, packagesOf } from './support/stacks.js';

const newest = await install(NEWEST);

test('lints .tsx, .mts, .cts and JavaScript with JSDoc', async () => {
  const project = newest.project('extensions');
  expect(squigglesIn(await project.eslint(), project)).toEqual([
    'src/common.cts:7:8 ownership/no-use-after-move: words',
    'src/imported-types.js:13:8 ownership/no-use-after-move: words',
    'src/imported-types.js:18:3 ownership/no-borrow-conflict: words',
    'src/module.mts:4:9 ownership/require-dispose: conn',
    'src/tags.js:13:9 ownership/require-dispose: port',
    'src/view.tsx:6:14 ownership/no-use-after-move: conn',
  ]);
});

describe('components', async () => {
  const project = newest.project('components');
  const results = await project.eslint(['src']);
  const squiggles = squigglesIn(results, project);
  const messagesOf = (name: string) => results.find(({ file }) => file === name)?.messages ?? [];

  test('are underlined in place in Vue', () => {
    expect(squiggles.filter((each) => !each.includes('.svelte'))).toEqual([
      'src/Double.vue:5:9 ownership/require-dispose: conn',
      'src/Double.vue:20:3 ownership/no-use-after-move: given',
      'src/Single.vue:9:9 ownership/require-dispose: conn',
      'src/Single.vue:15:1 ownership/no-use-after-move: first',
    ]);
  });

  test('are underlined in place in Svelte', () => {
    expect(squiggles.filter((each) => !each.includes('.vue'))).toEqual([
      'src/Counter.svelte:7:11 ownership/require-dispose: conn',
      'src/Counter.svelte:18:5 ownership/no-use-after-move: given',
      'src/Legacy.svelte:8:11 ownership/require-dispose: conn',
    ]);
  });

  test.each(['src/Single.vue', 'src/Double.vue', 'src/Counter.svelte', 'src/Legacy.svelte'])(
    'are repaired in place in %s',
    (file) => {
      const text = project.read(file);
      const [using] = messagesOf(file)[0]?.suggestions ?? [];
      const repaired = using && text.slice(0, using.fix.range[0]) + using.fix.text + text.slice(using.fix.range[1]);
      expect(repaired).toBe(text.replace('const conn', 'using conn'));
    },
  );

  test.each([
    ['src/Single.vue', 'line 14'],
    ['src/Double.vue', 'line 19'],
    ['src/Counter.svelte', 'line 17'],
  ])('name the line of the move in %s', (file, line) => {
    expect(messagesOf(file).at(-1)?.message).toContain(line);
  });
});

test('follows project references, before and after a build', async () => {
  const project = newest.project('references');
  const unbuilt = await project.eslint(['app/src', 'core/src']);
  expect(reportedIn(unbuilt)).toEqual(markedIn(unbuilt, project));
  await project.tsc('--build');
  expect(await project.eslint(['app/src', 'core/src'])).toEqual(unbuilt);
});

test('asks once for the types that a TypeScript source lacks, and leaves other untyped files alone', async () => {
  const results = await newest.project('untyped').eslint();
  expect(
    Object.fromEntries(results.map(({ file, messages }) => [file, messages.map(({ message }) => message)])),
  ).toEqual({
    'eslint.config.js': [],
    'server.cjs': [],
    'src/db.ts': [expect.stringContaining('projectService')],
    'tools/release.ts': [],
    'vitest.config.ts': [],
  });
});

test("works in pnpm's layout", async () => {
  const project = new Folder(path.join(inject('sandbox'), 'pnpm')).copy('faults', 'platform');
  const options = ['--config.hoist=false', `--store-dir=${path.join(inject('sandbox'), 'pnpm-store')}`];
  await run(['node', newest.installed('pnpm/bin/pnpm.cjs'), 'add', ...options, ...packagesOf(NEWEST)], project.root);
  expect(lstatSync(project.installed('eslint-plugin-ownership')).isSymbolicLink()).toBe(true);
  const results = await project.eslint();
  expect(reportedIn(results)).toEqual(markedIn(results, project));
});
