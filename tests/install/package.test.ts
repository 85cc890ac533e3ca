import { existsSync, readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { beforeAll, describe, expect, test } from 'vitest';
import { rules } from '../../src/rules/index.js';
import { run } from './support/command.js';
import type { Folder } from './support/folder.js';
import { install, NEWEST, STACKS } from './support/stacks.js';

/** Prints an expression in a module of the user's, and reads it back. */
async function evaluate(expression: string, folder: Folder): Promise<unknown> {
  const script = `
    import { createRequire } from 'node:module';
    import plugin from 'eslint-plugin-ownership';
    const require = createRequire(import.meta.url);
    console.log(JSON.stringify(${expression}));`;
  return JSON.parse(await run(['node', '--input-type=module', '--eval', script], folder.root));
}

describe.each(STACKS)('from $origin, with ESLint $eslint and TypeScript $typescript', (stack) => {
  let folder: Folder;
  beforeAll(async () => {
    folder = await install(stack);
  });

  test('holds a fresh build, and no sources or tests', () => {
    const shipped = readdirSync(folder.installed('eslint-plugin-ownership'));
    const optional = ['README.md', 'docs', 'node_modules'];
    expect(shipped.filter((name) => !optional.includes(name)).sort()).toEqual(['LICENSE', 'dist', 'package.json']);
    expect(readdirSync(folder.installed('eslint-plugin-ownership/dist'))).not.toContain('stale.js');
  });

  test('gives one plugin to `import` and `require`', async () => {
    expect(await evaluate("require('eslint-plugin-ownership') === plugin", folder)).toBe(true);
  });

  test('has contracts that are empty at run time', async () => {
    const modules = "[await import('eslint-plugin-ownership/types'), require('eslint-plugin-ownership/types')]";
    expect(await evaluate(`${modules}.flatMap(Object.getOwnPropertyNames)`, folder)).toEqual([]);
  });
});

test('links each rule to its page in the installed package', async () => {
  const folder = await install(NEWEST);
  const urls = (await evaluate('Object.values(plugin.rules).map((rule) => rule.meta.docs.url)', folder)) as string[];
  const pages = Object.keys(rules).map((name) => folder.installed(`eslint-plugin-ownership/docs/rules/${name}.md`));
  expect(urls.map((url) => fileURLToPath(url))).toEqual(pages);
  expect(pages.filter((page) => !existsSync(page))).toEqual([]);
});
