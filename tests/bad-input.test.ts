import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { search } from './properties/support/lint-program.js';
import { marked, reported } from './support/markers.js';
import { FIXTURES, lint, lintBare, Project, sourceFilesIn } from './support/project.js';

const API =
  "import type { Borrowed, Owned } from 'eslint-plugin-ownership/types';\nimport { compose, connect, Conn, flip, send } from './api.js';\n";

/** The analysis turns an exception into a report, so that is what a crash looks like. */
function failuresIn(messages: ReturnType<typeof lint>) {
  return messages
    .filter(({ messageId }) => messageId === 'failed' || messageId === 'notChecked')
    .map(({ message }) => message);
}

describe('code that does not make sense gives no report', () => {
  test.each([
    [
      'an unresolved import',
      "import { open } from 'nowhere';\nexport function f() { const a = open(); a.close(); a.read(); open(); }",
    ],
    [
      'any',
      'declare const open: any;\nexport function f(x: any) { open(); x.close(); x.read(); send(x); return x.body; }',
    ],
    ['a resource given to an unresolved callee', 'export function f() { missing(connect()); }'],
    [
      'circular aliases',
      'type A = B; type B = Owned<A>; type C<T> = C<[T]>;\ndeclare function make(): A;\nexport function f(c: C<A>) { make(); return c; }',
    ],
    [
      'a growing alias',
      'type Nest<T> = { next: Nest<Borrowed<T>[]> };\nexport function f(n: Nest<Conn>) { return n.next.next; }',
    ],
    [
      'circular bases',
      'export class A extends B { dispose() {} }\nexport class B extends A { dispose() {} }\ninterface I extends I {}\nexport function f(i: I) { return i; }',
    ],
    ['circular initialisers', 'const a = b.x, b = a.y;\nexport function f() { a.close(); b.read(); }'],
    ['jumps with no target', 'export function f() { break; continue nowhere; }'],
    ['a call of what is not callable', 'export function f() { const n = 1; n(); new n(); (1)(); }'],
    ['`this` and `super` outside a class', 'export function f() { this.conn = connect(); super.dispose(); }'],
  ])('%s', (_, code) => {
    expect(reported(lintBare(API + code))).toEqual([]);
  });

  test('circular imports', () => {
    const project = new Project({
      'a.ts': "import { b } from './b.js';\nexport { c } from './b.js';\nexport function a() { return b(); }",
      'b.ts':
        "import { a, c as d } from './a.js';\nexport { c } from './a.js';\nexport function b() { d(); return a(); }",
    });
    expect([...project.lint('a.ts'), ...project.lint('b.ts')]).toEqual([]);
  });
});

const samples = sourceFilesIn(FIXTURES).filter((name) => name.endsWith('.ts') && !name.startsWith('strict'));
const onDisk = new Project(samples);

test('half-typed code never makes the analysis fail', () => {
  const edits = fc.array(
    fc.tuple(fc.nat(), fc.constantFrom('', '', 'this', 'undefined', 'missing', 'any', 'await x', '[]')),
    { minLength: 1, maxLength: 6 },
  );
  let parsed = 0;
  const survives = fc.property(
    fc.constantFrom(...samples),
    edits,
    fc.constantFrom('recommended', 'strict'),
    (name, changes, preset) => {
      const words = onDisk.text(name).split(/(?<=[=(,.:] ?)([A-Za-z]\w*)/);
      for (const [place, replacement] of changes) words[(place % (words.length >> 1 || 1)) * 2 + 1] = replacement;
      const messages = lint(words.join(''), { preset }, name);
      parsed += Number(!messages.some(({ fatal }) => fatal));
      expect(failuresIn(messages)).toEqual([]);
    },
  );
  fc.assert(survives, search(120));
  expect(parsed).toBeGreaterThan(20);
});

test('no JSDoc tag makes the analysis fail', () => {
  const word = fc.constantFrom(
    '@takes',
    '@borrows',
    '@resource',
    '@returnsOwned',
    'port',
    'shut',
    'shut()',
    '{',
    '}',
    '*',
    '\n *',
    '@',
    'as',
    'é',
    '__proto__',
  );
  const comment = fc.array(word, { maxLength: 6 }).map((words) => `/** ${words.join(' ')} */`);
  const survives = fc.property(comment, comment, fc.constantFrom('sample.ts', 'sample.js'), (first, second, name) => {
    const code = `${first} class Port { ${second} shut() {} }\n${second} const open = (port) => new Port();\n${first} export function f(port, ...rest) { open(port).shut(); return port; }`;
    expect(failuresIn(lintBare(code, {}, name))).toEqual([]);
  });
  fc.assert(survives, search(80));
});

describe.each(['core/dispose.ts', 'core/jsdoc.js', 'lifetimes/views.ts', 'lifetimes/fields.ts'])(
  '%s gives the same reports',
  (name) => {
    const text = onDisk.text(name);
    test.each([
      ['with a BOM', `\uFEFF${text}`],
      ['with CRLF', text.replaceAll('\n', '\r\n')],
      ['with tabs', text.replace(/^( {2})+/gm, (spaces) => '\t'.repeat(spaces.length / 2))],
      ['with names that are not ASCII', text.replace(/\b(conn|port)\b/g, '$1_連線𝒳')],
    ])('%s', (_, variant) => {
      expect(reported(lint(variant, {}, name))).toEqual(marked(text));
    });
  },
);

describe('past the limit on work', () => {
  const aliases = Array.from({ length: 40 }, (_, index) => `a${String(index)}`);
  const tangled = `export function tangled() {
    const conn = new Conn();
    ${aliases.map((alias) => `const ${alias} = flip() ? conn : undefined;`).join(' ')}
    return [${aliases.join(', ')}];
  }`;

  test('a function gets one report that it was not checked, and the rest of the file is checked', () => {
    const messages = lint(`${API}${tangled}\nexport function plain() { connect(); }`);
    expect(messages.map(({ line, messageId }) => [line, messageId === 'notChecked'])).toEqual([
      [3, true],
      [8, false],
    ]);
  });

  test('the report comes from whichever rule is on', () => {
    const messages = lint(API + tangled, { rules: { 'ownership/require-dispose': 'off' } });
    expect(messages.map(({ messageId }) => messageId)).toEqual(['notChecked']);
  });
});

test('a long cycle of calls does not overflow the stack', () => {
  const steps = Array.from(
    { length: 3000 },
    (_, index) => `function f${String(index)}(c: Conn) { if (flip()) f${String((index + 1) % 3000)}(c); }`,
  );
  expect(reported(lint(`${API}export function start() { f0(new Conn()); }\n${steps.join('\n')}`))).toEqual([
    '3 require-dispose',
  ]);
});

test('nor does a long chain of factories whose results are inferred', () => {
  const steps = Array.from(
    { length: 3000 },
    (_, index) => `function f${String(index)}() { return f${String(index + 1)}(); }`,
  );
  const code = `${API}export function start() { f0(); }\n${steps.join('\n')}\nfunction f3000() { return new Conn(); }`;
  expect(reported(lint(code))).toEqual(['3 require-dispose']);
});

test('nor does such a chain whose result is a receiver', () => {
  const steps = Array.from(
    { length: 3000 },
    (_, index) => `function f${String(index)}() { return f${String(index + 1)}(); }`,
  );
  const code = `${API}export function start() { f0().query(''); }\n${steps.join('\n')}\nfunction f3000() { return new Conn(); }`;
  expect(reported(lint(code))).toEqual(['3 require-dispose']);
});
