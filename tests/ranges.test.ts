import path from 'node:path';
import type { Linter } from 'eslint';
import { expect, test } from 'vitest';
import { descendants } from '../src/utils/syntax.js';
import { ts } from '../src/utils/typescript.js';
import { FIXTURES, Project, sourceFilesIn } from './support/project.js';

const files = sourceFilesIn(FIXTURES);
const project = new Project(files);
const reports = new Map(
  files.map((file) => [file, project.lint(file, { preset: file.startsWith('strict') ? 'strict' : 'recommended' })]),
);

function underline(
  lines: string[],
  { line, column, endColumn = column, message, suggestions = [] }: Linter.LintMessage,
) {
  return [
    `${String(line).padStart(3)} | ${lines[line - 1]?.replace(/ \/\/ expect:.*/, '') ?? ''}`,
    `    | ${' '.repeat(column - 1)}${'^'.repeat(endColumn - column)}`,
    `    ${message}`,
    ...suggestions.map(({ desc }) => `    > ${desc}`),
  ].join('\n');
}

test.each(['core', 'lifetimes', 'inference'])('the ranges and messages of %s', async (folder) => {
  const shown = [...reports]
    .filter(([file, all]) => file.startsWith(folder) && all.length)
    .flatMap(([file, all]) => [
      `# ${path.basename(file)}`,
      ...all.map((each) => underline(project.text(file).split('\n'), each)),
    ]);
  await expect(`${shown.join('\n\n')}\n`).toMatchFileSnapshot(`snapshots/${folder}.txt`);
});

test.each(files)('in %s, a range is part of one line and covers no function or class', (file) => {
  const source = project.program.getSourceFile(path.join(FIXTURES, file));
  if (!source) throw new Error(`${file} is not in the program`);
  const large = [...descendants(source, ts.isFunctionLike), ...descendants(source, ts.isClassLike)];
  const wide = reports.get(file)?.filter(({ line, column, endLine, endColumn = column }) => {
    const start = source.getPositionOfLineAndCharacter(line - 1, column - 1);
    const end = start + endColumn - column;
    return endLine !== line || end <= start || large.some((node) => start <= node.getStart() && node.end <= end);
  });
  expect(wide).toEqual([]);
});
