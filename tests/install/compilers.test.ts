// The rules' own fixtures, linted as a user's project would be.
import { cpSync } from 'node:fs';
import { expect, test } from 'vitest';
import { FIXTURES } from '../support/project.js';
import base from '../tsconfig.base.json' with { type: 'json' };
import { markedIn, reportedIn } from './support/reports.js';
import { install, NEWEST, OLDER, type Stack } from './support/stacks.js';

const NATIVE = { TYPESCRIPT_ESLINT_EXPERIMENTAL_BACKEND: 'tsgo' };

async function suiteIn(stack: Stack) {
  const project = (await install(stack)).project('suite');
  cpSync(FIXTURES, project.resolve('src'), { recursive: true });
  // The contracts come from the installed package, and TypeScript 5.2 has no `module: preserve`.
  const compilerOptions = { ...base.compilerOptions, paths: undefined, module: 'esnext' };
  return project.write({ 'tsconfig.base.json': { compilerOptions } });
}

const project = await suiteIn(NEWEST);
const classic = await project.eslint(['src']);

test('TypeScript 6.0 gives the marked reports', () => {
  expect(reportedIn(classic)).toEqual(markedIn(classic, project));
});

test('TypeScript 5.2 gives the marked reports', async () => {
  const older = await suiteIn(OLDER);
  // The other folders use parts of the standard library that this version does not declare.
  const results = await older.eslint(['src/core', 'src/idioms', 'src/lifetimes']);
  expect(reportedIn(results)).toEqual(markedIn(results, older));
});

test('TypeScript 7 gives the same reports', async () => {
  const [probed] = await project.eslint(['--rule', 'probe/backend: error', 'src/db.ts'], NATIVE);
  expect(probed?.messages).toMatchObject([{ message: 'native' }]);

  // This backend does not adapt the types in JSDoc comments, so JavaScript can state contracts only with tags.
  const isComparable = ({ file }: { file: string }) =>
    !/\.[cm]?jsx?$/.test(file) || !project.read(file).includes('eslint-plugin-ownership/types');
  const native = await project.eslint(['src'], NATIVE);
  expect(native.filter(isComparable)).toEqual(classic.filter(isComparable));
});

test('`--concurrency` gives the same reports', async () => {
  expect(await project.eslint(['--concurrency', '2', 'src'])).toEqual(classic);
});
