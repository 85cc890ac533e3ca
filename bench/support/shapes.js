// Code that grows in one direction. Each shape has exactly one leak, so that a run proves that it was checked.

const PRELUDE = `
declare class Conn { query(): string; close(): void; [Symbol.dispose](): void }
declare function connect(): Conn;
declare function tick(): Promise<void>;
declare function flip(): boolean;
`;

const LEAK = 'const leaked = connect(); leaked.query();';

/**
 * @param {number} count
 * @param {(index: string, next: string) => string} write
 */
function times(count, write) {
  return Array.from({ length: count }, (_, index) => write(String(index), String(index + 1))).join('\n');
}

/** @param {string} body */
function inFunction(body, parameters = '') {
  return `export async function sample(${parameters}) {\n${body}\n${LEAK}\n}`;
}

/** @param {number} count */
function flags(count) {
  return times(count, (i) => `f${i}: boolean,`);
}

/**
 * @param {number} count
 * @param {string} last
 */
function calls(count, last) {
  const chain = times(
    count,
    (i, next) => `function step${i}(conn: Conn) { conn.query(); if (flip()) step${next}(conn); }`,
  );
  return `${chain}\nfunction step${String(count)}(conn: Conn) { ${last} }\nexport function sample() { step0(connect()); }`;
}

/** @type {Record<string, { size: number, write: (size: number) => string }>} */
const SHAPES = {
  'resources, all open at once': {
    size: 1000,
    write: (n) =>
      inFunction(
        ['const c% = connect();', 'c%.query();', 'c%.close();']
          .map((line) => times(n, (i) => line.replace('%', i)))
          .join('\n'),
      ),
  },
  'resources, one after another': {
    size: 1000,
    write: (n) =>
      inFunction(times(n, (i) => `const c${i} = connect();\ntry { await tick(); } finally { c${i}.close(); }`)),
  },
  'resources, declared with using': {
    size: 1000,
    write: (n) => inFunction(times(n, (i) => `using c${i} = connect();\nc${i}.query();`)),
  },
  'resources, with using and await': {
    size: 1000,
    write: (n) => inFunction(times(n, (i) => `using c${i} = connect();\nc${i}.query();\nawait tick();`)),
  },
  'flags, on one resource': {
    size: 300,
    write: (n) =>
      inFunction(
        `const c = connect();\n${times(n, (i) => `if (f${i}) c.query();`)}\n${times(n, (i) => `if (!f${i}) c.query();`)}\nc.close();`,
        flags(n),
      ),
  },
  'flags, each with a resource': {
    size: 300,
    write: (n) =>
      inFunction(
        ['let c%: Conn | undefined;', 'if (f%) c% = connect();', 'if (f%) c%!.close();']
          .map((line) => times(n, (i) => line.replaceAll('%', i)))
          .join('\n'),
        flags(n),
      ),
  },
  'flags, set as the code runs': {
    size: 300,
    write: (n) =>
      inFunction(
        [
          'let done% = false; const c% = connect();',
          'if (flip()) { c%.close(); done% = true; }',
          'if (!done%) c%.close();',
        ]
          .map((line) => times(n, (i) => line.replaceAll('%', i)))
          .join('\n'),
      ),
  },
  'try inside try': {
    size: 50,
    write: (n) =>
      inFunction(
        `${times(n, (i) => `const c${i} = connect();\ntry { await tick(); if (flip()) return;`)}\n${times(n, (i) => `} finally { c${String(n - 1 - Number(i))}.close(); }`)}`,
      ),
  },
  'call chain': { size: 3000, write: (n) => calls(n, 'conn.query();') },
  'call cycle': { size: 3000, write: (n) => calls(n, 'step0(conn);') },
  'chain of factories': {
    size: 3000,
    write: (n) =>
      `${times(n, (i, next) => `function make${i}(): Conn { return make${next}(); }`)}\nfunction make${String(n)}() { return connect(); }\nexport function sample() { make0(); }`,
  },
  'fields of a class': {
    size: 1000,
    write: (n) =>
      `export class Sample {\n${times(n + 1, (i) => `private c${i} = connect();`)}\ndispose() {\n${times(n, (i) => `this.c${i}.close();`)}\n}\n}`,
  },
  'listeners of a class': {
    size: 1000,
    write: (n) => {
      const calls = (/** @type {string} */ method, /** @type {number} */ count) =>
        times(count, (i) => `window.${method}('event${i}', this.on${i});`);
      return `export class Sample {\n${times(n + 1, (i) => `private on${i} = () => this.dispose();`)}\nconstructor() {\n${calls('addEventListener', n + 1)}\n}\ndispose() {\n${calls('removeEventListener', n)}\n}\n}`;
    },
  },
  'effects of a component': {
    size: 300,
    write: (n) =>
      `import { useEffect } from 'react';\nexport function Sample() {\n${times(
        n,
        () =>
          `useEffect(() => {\nconst notice = () => flip();\nconst timer = setInterval(notice, 100);\nwindow.addEventListener('resize', notice);\nreturn () => { clearInterval(timer); window.removeEventListener('resize', notice); };\n}, []);`,
      )}\nuseEffect(() => { window.addEventListener('scroll', () => flip()); }, []);\n}`,
  },
  'lines of a file': { size: 20_000, write: (n) => `${ordinaryCode(n)}\n${inFunction('')}` },
};

/** @param {number} lines */
export function ordinaryCode(lines) {
  return times(
    lines / 20,
    (i) => `export async function work${i}(names: string[], limit: number) {
  const rows: string[] = [];
  const conn = connect();
  try {
    for (const name of names) {
      if (rows.length > limit) break;
      rows.push(conn.query() + name.trim());
      await tick();
    }
  } finally {
    conn.close();
  }
  return summarise${i}(rows);
}
function summarise${i}(rows: string[]) {
  const lengths = new Map<string, number>();
  rows.forEach((row) => lengths.set(row, row.length));
  console.log(rows.join(', '));
  return [...lengths.keys()].sort();
}`,
  );
}

/** @param {number} depth */
export function finallyInsideFinally(depth) {
  return (
    PRELUDE +
    inFunction(
      `const c = connect();\n${times(depth, () => 'try { await tick(); } finally {')}\nc.close();\n${'}'.repeat(depth)}`,
    )
  );
}

/** @param {string} code */
export function withPrelude(code) {
  return PRELUDE + code;
}

export const shapes = Object.entries(SHAPES).map(([name, { size, write }]) => ({
  name,
  size,
  write: (/** @type {number} */ count) => withPrelude(write(count)),
}));
