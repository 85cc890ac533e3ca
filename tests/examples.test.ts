import path from 'node:path';
import { expect, test } from 'vitest';
import { recommendedRules } from '../src/rules/index.js';
import { Project, sourceFilesIn } from './support/project.js';

const root = path.join(import.meta.dirname, '../examples/src');
const files = sourceFilesIn(root);
const project = new Project(files, root);

test('the example compiles', () => {
  expect(files.flatMap((file) => project.typeErrors(file))).toEqual([]);
});

test('the example has one report for each recommended rule, below the comment that explains it', () => {
  const reports = files.flatMap((file) =>
    project.lint(file).map(({ ruleId, line }) => ({ ruleId, above: project.text(file).split('\n')[line - 2] })),
  );
  expect(reports.map(({ ruleId }) => ruleId).sort()).toEqual(
    Object.keys(recommendedRules).map((rule) => `ownership/${rule}`),
  );
  expect(reports.filter(({ above }) => !above?.includes('// Bug:'))).toEqual([]);
});
