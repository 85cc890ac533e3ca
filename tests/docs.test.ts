// Runs the examples of the rule pages. A line that must be reported has `// Reported:` on it, or
// `// Reported on the next line:` above it.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { recommendedRules, rules } from '../src/rules/index.js';
import { reported } from './support/markers.js';
import { Project } from './support/project.js';

const pages = Object.keys(rules).map((rule) => {
  const text = readFileSync(path.join(import.meta.dirname, `../docs/rules/${rule}.md`), 'utf8');
  const examples = [...text.matchAll(/^```ts\n(.*?)^```/gms)].map(({ 1: code = '', index }, count) => ({
    file: `${rule}-${String(count + 1)}.ts`,
    code,
    section: [...text.slice(0, index).matchAll(/^## (.*)/gm)].at(-1)?.[1],
  }));
  return { rule, text, examples };
});

const project = new Project(
  Object.fromEntries(pages.flatMap(({ examples }) => examples.map(({ file, code }) => [file, code]))),
);

function markedLines(code: string) {
  return code.split('\n').flatMap((line, index) => {
    if (line.includes('// Reported on the next line:')) return [index + 2];
    return line.includes('// Reported:') ? [index + 1] : [];
  });
}

describe.each(pages)('$rule', ({ rule, text, examples }) => {
  test('has a title, and both kinds of example', () => {
    expect(text.split('\n')[0]).toBe(`# ownership/${rule}`);
    expect(examples.map(({ section }) => section)).toEqual(expect.arrayContaining(['Incorrect', 'Correct']));
  });

  test.each(examples)('$file ($section) compiles, and is reported as marked', ({ file, code, section }) => {
    const expected = markedLines(code).map((line) => `${String(line)} ${rule}`);
    expect(expected.length > 0).toBe(section === 'Incorrect');
    expect(project.typeErrors(file)).toEqual([]);
    expect(reported(project.lint(file, { preset: rule in recommendedRules ? 'recommended' : 'strict' }))).toEqual(
      expected,
    );
  });
});
