import { describe, expect, onTestFinished, test, vi } from 'vitest';
import type { Model } from '../src/libraries/model.js';
import { rules } from '../src/rules/index.js';
import { marked, reported } from './support/markers.js';
import { lint, Project } from './support/project.js';

const IMPORTS = [
  "import { openSync, closeSync } from 'node:fs';",
  "import { open } from 'node:fs/promises';",
  "import { createServer } from 'node:http';",
  "import { Conn, connect, flip, tick } from './api.js';",
  "import { Chart, Lease, openArchive } from './evidence/vendor/index.js';",
].join(' ');

/** Puts the imports on the first line of the code, so that its lines keep their numbers. */
function messagesOf(code: string) {
  return lint(IMPORTS + code).map(({ message }) => message);
}

/** ESLint fills a report's data into its message and drops the rest, so this listens in on the rule. */
function evidenceOf(name: keyof typeof rules, code: string, preset: 'recommended' | 'strict') {
  const evidence: unknown[] = [];
  const create = rules[name].create.bind(rules[name]);
  const spy = vi.spyOn(rules[name], 'create').mockImplementation((context) => {
    const report: typeof context.report = ({ data }) => void evidence.push(data?.evidence);
    return create(Object.create(context, { report: { value: report } }) as typeof context);
  });
  onTestFinished(() => {
    spy.mockRestore();
  });
  lint(IMPORTS + code, { preset });
  return evidence;
}

const LEDGER = `class Ledger {
  readonly #file = openSync('ledger', 'r');
  dispose() { closeSync(this.#file); }
}`;

describe('a report carries its evidence', () => {
  test.each([
    ['stated', 'export function f() { connect(); }', 'recommended'],
    ['modelled', "export async function f() { await open('a'); }", 'recommended'],
    ['declared', 'export function f() { new Conn(); }', 'recommended'],
    ['derived', `${LEDGER} export function f() { new Ledger(); }`, 'recommended'],
    [
      'testified',
      'export async function f() { const a = await openArchive(); if (flip()) await a.close(); }',
      'recommended',
    ],
    [
      'habitual',
      `${['a', 'b', 'c'].map((name) => `export function ${name}() { const chart = new Chart(); chart.dispose(); }`).join('')}
      export function f() { new Chart().draw(); }`,
      'recommended',
    ],
    ['symbol', 'export function f() { new Lease(); }', 'recommended'],
    ['shape', 'export function f() { new Chart(); }', 'strict'],
  ] as const)('of a local: %s', (evidence, code, preset) => {
    expect(evidenceOf('require-dispose', code, preset)).toEqual([evidence]);
  });

  test.each([
    ['stated', 'export class A { a = connect(); dispose() {} }', 'recommended'],
    ['modelled', "export class A { a = openSync('a', 'r'); dispose() {} }", 'recommended'],
    ['declared', 'export class A { a = new Conn(); dispose() {} }', 'recommended'],
    ['derived', `${LEDGER} export class A { a = new Ledger(); dispose() {} }`, 'recommended'],
    ['habitual', 'export class A { a = new Chart(); b = new Chart(); dispose() { this.a.dispose(); } }', 'recommended'],
    ['shape', 'export class A { a = new Chart(); dispose() {} }', 'strict'],
    [
      'memory',
      'class Cache { all = new Set(); dispose() { this.all.clear(); } } export class A { a = new Cache(); dispose() {} }',
      'strict',
    ],
  ] as const)('of a field: %s', (evidence, code, preset) => {
    expect(evidenceOf('require-field-dispose', code, preset)).toEqual([evidence]);
  });
});

describe('a message names', () => {
  test.each([
    [
      "the inner hold, by its model's noun",
      `${LEDGER} export function f() { new Ledger(); }`,
      'It holds the file from line 2.',
    ],
    [
      'the inner hold of a field',
      `${LEDGER} export class A { a = new Ledger(); dispose() {} }`,
      'It holds the file from line 2.',
    ],
    [
      'the innermost hold',
      `${LEDGER}
      class Books { #ledger = new Ledger(); dispose() { this.#ledger.dispose(); } }
      export function f() { new Books(); }`,
      'It holds the file from line 2.',
    ],
    [
      'an inner hold with no noun, by its code',
      `class Client { #conn = new Conn(); dispose() { this.#conn.close(); } }
      export function f() { new Client(); }`,
      "It holds 'new Conn()' from line 1.",
    ],
    [
      'the release that shows a habit',
      `export class A { a = new Chart(); b = new Chart();
        dispose() { this.a.dispose(); }
      }`,
      'Others like it are released, as on line 2.',
    ],
    [
      'a return before an earlier rejection',
      `export async function f() { const conn = new Conn();
        await tick();
        if (flip()) return;
        conn.close();
      }`,
      'if the return on line 3 is reached',
    ],
    [
      'the first rejection that can happen',
      `export async function f() { const conn = new Conn();
        await tick().catch(() => {});
        await tick();
        await tick();
        conn.close();
      }`,
      'if the await on line 3 rejects',
    ],
  ])('%s', (_, code, words) => {
    expect(messagesOf(code)).toEqual([expect.stringContaining(words)]);
  });

  test('no hold that is obvious', () => {
    expect(messagesOf("export async function f() { await open('a'); }")).toEqual([
      expect.not.stringContaining('It holds'),
    ]);
  });
});

test('fields that one array lists get one report', () => {
  const code = `export class Pair {
    private readonly reads = new Conn(); // expect: require-field-dispose
    private readonly writes = new Conn();
    ping() { for (const conn of [this.reads, this.writes]) conn.query(''); }
    dispose() {}
  }`;
  expect(reported(lint(IMPORTS + code))).toEqual(marked(code));
});

describe('no repair closes a server that is meant to keep listening', () => {
  const repairsOf = (code: string, preset: 'recommended' | 'strict') =>
    lint(IMPORTS + code, { preset }).map(({ suggestions = [] }) => suggestions.map(({ messageId }) => messageId));

  test.each([
    ['a function', 'export function serve() { const server = createServer(); server.listen(80); }', []],
    [
      'a class with a teardown',
      'export class A { start() { const server = createServer(); server.listen(80); } dispose() {} }',
      [[]],
    ],
    [
      "a test's hook",
      "import { before } from 'node:test'; before(() => { const server = createServer(); server.listen(80); });",
      [[]],
    ],
  ])('in %s', (_, code, repairs) => {
    expect(repairsOf(code, 'recommended')).toEqual(repairs);
    expect(repairsOf(code, 'strict').flat()).toEqual([]);
  });

  test('but one that some path closes has a repair', () => {
    const code =
      'export async function probe() { const server = createServer(); server.listen(80); await tick(); server.close(); }';
    expect(repairsOf(code, 'recommended').flat()).toContain('declareUsing');
  });
});

describe("a user's model can say", () => {
  const LIBRARY = `
    export declare class Pump { prime(): void; read(): string; halt(): void }
    export declare class Screen { leave(): void }
    export declare class Feed { through(...steps: Step[]): Feed; subscribe(run: () => void): Ticket }
    export declare class Ticket { halt(): void }
    export interface Step { readonly name: string }
    export declare function clock(): Feed;
    export declare function doubled(): Step;
    export declare function limited(): Step;
    export declare function check(): void;
    export declare function pause(): Promise<void>;
    export declare function scenario(run: () => void): void;`;
  const names = 'check, clock, doubled, limited, pause, Pump, scenario, Screen';
  const kit = (name: string) => ({ from: 'package', package: 'kit', name }) as const;
  const pump = { type: kit('Pump'), release: ['halt'], members: { new: { returns: 'owned' } } } satisfies Model;
  const feed: Model[] = [
    { type: kit('Ticket'), release: ['halt'], duty: 'when-released' },
    { type: kit('Feed'), members: { subscribe: { returns: 'owned' }, through: { stream: 'pipe' } } },
  ];

  function lintWith(models: Model[], code: string) {
    const project = new Project({
      'node_modules/kit/index.d.ts': LIBRARY,
      'sample.ts': `import { ${names} } from 'kit'; ${code}`,
    });
    expect(project.typeErrors('sample.ts')).toEqual([]);
    return project.lint('sample.ts', { settings: { models } });
  }

  test('what a type holds', () => {
    const code = `class Well { #pump = new Pump(); dispose() { this.#pump.halt(); } }
      export function f() { new Well(); }`;
    expect(lintWith([{ ...pump, holds: 'motor' }], code).map(({ message }) => message)).toEqual([
      expect.stringContaining('It holds the motor from line 1.'),
    ]);
  });

  // Each case gives the marked reports with the second list of models, and other reports with the first.
  test.each<[string, Model[], Model[], string]>([
    [
      'that a type holds only memory',
      [pump],
      [{ ...pump, holds: false }],
      'export function f() { new Pump().read(); }',
    ],
    [
      'what starts a hold',
      [pump],
      [{ ...pump, startedBy: ['prime'] }],
      `export function idle() { return new Pump().read(); }
      export function primed() {
        const pump = new Pump(); // expect: require-dispose
        pump.prime();
        return pump.read();
      }`,
    ],
    [
      'which method a framework calls at the end',
      [],
      [{ type: kit('Screen'), teardown: ['leave'] }],
      `export class Forgets extends Screen {
        timer = setInterval(check, 9); // expect: require-field-dispose
        override leave() {}
      }
      export class Clears extends Screen {
        timer = setInterval(check, 9);
        override leave() { clearInterval(this.timer); }
      }`,
    ],
    [
      'which method a framework calls once',
      [pump, { type: kit('Screen'), teardown: ['leave'] }],
      [pump, { type: kit('Screen'), teardown: ['leave'], setUp: ['arrive'] }],
      `export class Well extends Screen {
        #pump: Pump | undefined;
        arrive() { this.#pump = new Pump(); }
        override leave() { this.#pump?.halt(); }
      }`,
    ],
    [
      'that a call can throw',
      [pump],
      [pump, { function: kit('check'), fails: true }],
      `export function f() {
        const pump = new Pump(); // expect: require-dispose
        check();
        pump.halt();
      }`,
    ],
    [
      'that a promise cannot reject',
      [],
      [{ function: kit('pause'), fails: false }],
      `import { open } from 'node:fs/promises';
      export async function f() { const file = await open('a'); await pause(); await file.close(); }`,
    ],
    [
      'that the program owns what a callback starts',
      [],
      [{ function: kit('scenario'), owner: 'program' }],
      `import { openSync } from 'node:fs';
      export function f() { scenario(() => { openSync('a', 'r'); }); }`,
    ],
    [
      'that a test runner does',
      [],
      [{ function: kit('scenario'), owner: 'test' }],
      `import { openSync } from 'node:fs';
      scenario(() => { openSync('a', 'r'); });
      scenario(() => { setInterval(check, 9); }); // expect: require-dispose`,
    ],
    [
      'that a stream is endless, and what its operators do',
      feed,
      [
        ...feed,
        { function: kit('clock'), stream: 'endless' },
        { function: kit('doubled'), stream: 'passes' },
        { function: kit('limited'), stream: 'ends' },
      ],
      `export class Ticker {
        start() {
          clock().subscribe(check); // expect: require-dispose
          clock().through(doubled()).subscribe(check); // expect: require-dispose
          clock().through(doubled(), limited()).subscribe(check);
        }
        dispose() {}
      }`,
    ],
  ])('%s', (_, before, after, code) => {
    expect(reported(lintWith(after, code))).toEqual(marked(code));
    expect(reported(lintWith(before, code))).not.toEqual(marked(code));
  });
});
