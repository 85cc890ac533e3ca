import { readFileSync } from 'node:fs';
import path from 'node:path';
import * as parser from '@typescript-eslint/parser';
import { Linter, type ESLint } from 'eslint';
import { describe, expect, test } from 'vitest';
import plugin from '../src/index.js';
import { createRule } from '../src/rules/support/create-rule.js';
import { FIXTURES, lint, Project, sourceFilesIn } from './support/project.js';
import { applyFix, attemptRepairs } from './support/repairs.js';

const LIBRARIES = path.join(import.meta.dirname, 'libraries/fixtures');

const results = [FIXTURES, LIBRARIES].map((root) => attemptRepairs(root));
const attempts = results.flatMap((result) => result.attempts);

describe('a repair compiles, loses its report, gains no other and keeps comments and strings', () => {
  test.each(attempts)('$file:$report.line $suggestion.messageId', ({ faults, suggestion }) => {
    expect(faults, suggestion.fix.text).toEqual([]);
  });
});

const EDGE_CASES = sourceFilesIn(FIXTURES).filter((file) => file.startsWith('repairs'));
const read = (file: string) => readFileSync(path.join(FIXTURES, file), 'utf8');

test.each(EDGE_CASES)('%s offers the listed repairs and no others', (file) => {
  const listed = read(file)
    .split('\n')
    .flatMap(
      (line, index) =>
        /, offers:(.*)/
          .exec(line)
          ?.slice(1)
          .map((ids) => `${String(index + 1)}${ids}`) ?? [],
    );
  const offered = results
    .flatMap(({ reports }) => reports.get(file) ?? [])
    .map(({ line, suggestions = [] }) => [line, ...suggestions.map(({ messageId }) => messageId)].join(' '));
  expect(offered).toEqual(listed);
});

/** The edge cases have a template and a string that span lines, whose indentation is data. */
const INDENT = /(?<!(?:select|größe|\\)\n)^( {2})+/gm;

// Reformatting a file and repairing it must give the same text in either order.
test.each<[string, (text: string) => string]>([
  ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
  ['tabs', (text) => text.replace(INDENT, (indent) => '\t'.repeat(indent.length / 2))],
  ['four spaces', (text) => text.replace(INDENT, '$&$&')],
  ['no semicolons', (text) => text.replace(/;(?=( \/\/.*)?$)/gm, '')],
  ['double quotes', (text) => text.replaceAll("'", '"')],
  ['wide characters', (text) => text.replaceAll('bye', '👋 再见').replace(/\brow\b/g, 'строка')],
])('repairs follow a file with %s', (_, reformat) => {
  const project = new Project(Object.fromEntries(EDGE_CASES.map((file) => [file, reformat(read(file))])));
  const outputs = EDGE_CASES.flatMap((file) =>
    project.lint(file).flatMap(({ suggestions = [] }) => suggestions.map((each) => applyFix(project.text(file), each))),
  );
  const expected = attempts.filter(({ file }) => EDGE_CASES.includes(file)).map(({ output }) => reformat(output));
  expect(outputs).toEqual(expected);
});

test('two thirds of the leaks in the reference cases have a repair', async ({ annotate }) => {
  const leaks = results
    .flatMap(({ reports }) => [...reports])
    .filter(([file]) => /^(core|lifetimes|inference|idioms|reported)\b/.test(file))
    .flatMap(([, reports]) => reports.filter(({ ruleId }) => ruleId?.startsWith('ownership/require-')));
  const repaired = leaks.filter((leak) => attempts.some(({ report, faults }) => report === leak && !faults.length));
  await annotate(`${String(repaired.length)} of ${String(leaks.length)} leaks have a repair`);
  expect(repaired.length / leaks.length).toBeGreaterThanOrEqual(2 / 3);
});

test('the size of the repairs of one function grows no faster than its reports', () => {
  const body = Array.from({ length: 1000 }, (_, index) => `  const c${String(index)} = connect();\n`).join('');
  const reports = lint(`import { connect } from './api.js';\nexport function many() {\n${body}}\n`);
  const fixes = reports.flatMap(({ suggestions = [] }) => suggestions.map(({ fix }) => fix.text.length));
  expect(reports.filter(({ suggestions }) => suggestions?.length)).toHaveLength(1000);
  expect(Math.max(...fixes)).toBeLessThan(body.length / 2);
});

describe('an exception in a rule', () => {
  const project = new Project({
    'sample.ts': "import { connect } from './api.js';\nexport function f() { connect(); }",
  });
  const messagesWith = (extra: { find: () => never } | { repair: () => never }) => {
    const word = () => ({ messageId: 'leak' }) as const;
    const rule = createRule({
      name: 'faulty',
      description: '',
      messages: { leak: 'Leak.' },
      kinds: ['leak'],
      word,
      ...extra,
    });
    const config: Linter.Config = {
      files: ['*.ts'],
      plugins: { own: { rules: { rule } } as unknown as ESLint.Plugin },
      languageOptions: { parser, parserOptions: { programs: [project.program] } },
      rules: { 'own/rule': 'error' },
    };
    const messages = new Linter({ cwd: FIXTURES }).verify(
      project.text('sample.ts'),
      config,
      path.join(FIXTURES, 'sample.ts'),
    );
    return messages.map(({ message }) => message);
  };
  const fail = () => {
    throw new Error('oops');
  };
  const recurse = (): never => recurse();

  test('is reported beside the finding that it could not repair', () => {
    expect(messagesWith({ repair: fail })).toEqual([
      'No repair is offered here, because of a fault in eslint-plugin-ownership: oops',
      'Leak.',
    ]);
  });

  test('is reported in place of the findings that only that rule looks for', () => {
    expect(messagesWith({ find: fail })).toEqual([
      'This code was not checked for ownership, because of a fault in eslint-plugin-ownership: oops',
    ]);
  });

  test('is not reported if the code is only too deep', () => {
    expect(messagesWith({ repair: recurse })).toEqual(['Leak.']);
  });
});

test.each([
  [{ project: null }, []],
  [{ project: false }, []],
  [{ projectService: false }, []],
  [{}, ['needsTypes']],
])('with the parser options %j, a file without types gets %j', (parserOptions, expected) => {
  const config = [plugin.configs.recommended, { files: ['*.ts'], languageOptions: { parser, parserOptions } }];
  expect(new Linter().verify('export {};', config, 'sample.ts').map(({ messageId }) => messageId)).toEqual(expected);
});
