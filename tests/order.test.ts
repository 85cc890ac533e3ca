import { expect, test } from 'vitest';
import { FIXTURES, Project, sourceFilesIn } from './support/project.js';

const files = sourceFilesIn(FIXTURES).filter((name) => /^(wrappers|inference|classes)\b/.test(name));

function lintInTurn(order: string[]) {
  const project = new Project(files);
  return Object.fromEntries(order.map((name) => [name, project.lint(name)]));
}

test('the order of files, and whether others are linted at all, makes no difference', () => {
  const forwards = lintInTurn(files);
  expect(Object.values(forwards).flat().length).toBeGreaterThan(50);
  expect(lintInTurn(files.toReversed())).toEqual(forwards);
  expect(Object.assign({}, ...files.map((name) => lintInTurn([name])))).toEqual(forwards);
});

test('a cycle of calls gives the same reports wherever it is entered', () => {
  const names = ['a', 'b', 'c'];
  const texts = Object.fromEntries(
    names.map((name, index) => {
      const next = names[(index + 1) % names.length] ?? '';
      const code = `import { Conn, flip } from './api.js';
        import { ${next} } from './${next}.js';
        export function ${name}(conn: Conn): void { if (flip()) ${next}(conn); else conn.close(); }
        export function start() { const conn = new Conn(); ${name}(conn); conn.query(''); }`;
      return [`${name}.ts`, code];
    }),
  );
  for (const first of names) {
    const project = new Project(texts);
    const lines = [first, ...names].map((name) => project.lint(`${name}.ts`).map(({ line, ruleId }) => [line, ruleId]));
    expect(lines).toEqual(Array(4).fill([[4, 'ownership/no-use-after-dispose']]));
  }
});
