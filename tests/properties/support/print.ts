// Writes a random function as TypeScript, in any of several spellings that mean the same.
import type { Condition, Name, Statement } from './programs.js';

export interface Style {
  /** What the variables are called. */
  prefix?: string;
  wrap?: 'parentheses' | 'as' | 'non-null' | 'satisfies';
  hasBraces?: boolean;
  swapsArms?: boolean;
  /** Uses and releases go through helper functions. */
  extractsHelpers?: boolean;
}

export const PRELUDE = [
  "import type { Owned } from 'eslint-plugin-ownership/types';",
  "import { adopt, Conn, connect, fail, flip, tick } from './api.js';",
  'declare function pick(): number;',
  'declare function items(): number[];',
  "function useIt(conn: Conn) { conn.query(''); }",
  'function releaseIt(conn: Conn) { conn.close(); }',
  'function moveIt(conn: Owned<Conn>) { adopt(conn); }',
];

/** An annotated resource moves when it is assigned, so programs with aliases acquire without annotations. */
export type Acquirer = 'connect()' | 'new Conn()';

export class Printer {
  readonly lines: string[] = [];
  /** The statement on each line, counted from 0. */
  readonly statements = new Map<number, Statement>();
  readonly #style;
  readonly #acquirer;
  #loops = 0;
  #names: Name[] = [];

  constructor(program: Statement, acquirer: Acquirer, style: Style = {}) {
    this.#style = style;
    this.#acquirer = acquirer;
    this.lines.push('export async function sample(p0: boolean, p1: boolean) {', 'let f0 = false, f1 = false;');
    this.#print(program);
    this.lines.push('}');
  }

  #wrap(text: string) {
    const wrapped = {
      parentheses: `(${text})`,
      as: `(${text} as Conn)`,
      'non-null': `${text}!`,
      satisfies: `(${text} satisfies Conn)`,
    };
    return this.#style.wrap ? wrapped[this.#style.wrap] : text;
  }

  #condition(condition: Condition): string {
    if (condition.kind === 'coin') return 'flip()';
    if ('index' in condition)
      return `${condition.isNegated ? '!' : ''}${condition.kind.charAt(0)}${String(condition.index)}`;
    return `${this.#condition(condition.left)} ${condition.kind === 'both' ? '&&' : '||'} ${this.#condition(condition.right)}`;
  }

  #block(open: string, body: Statement[], close = '}') {
    this.lines.push(`${open} {`);
    for (const statement of body) {
      if (this.#style.hasBraces) this.lines.push('{');
      this.#print(statement);
      if (this.#style.hasBraces) this.lines.push('}');
    }
    this.lines.push(close);
  }

  #line(statement: Statement, text: string) {
    this.statements.set(this.lines.length, statement);
    this.lines.push(text);
  }

  #action(statement: Extract<Statement, { route: unknown }>) {
    const { kind, name } = statement;
    if (!this.#names.includes(name)) return;
    const route = this.#style.extractsHelpers && statement.route === 'direct' ? 'helper' : statement.route;
    const variable = `${this.#style.prefix ?? ''}${name}`;
    const on = (value: string) =>
      ({ use: `${value}.query('')`, release: `${value}.close()`, move: `adopt(${value})` })[kind];
    const value = this.#wrap(variable);
    const text = {
      direct: `${on(value)};`,
      alias: `{ const same = ${value}; ${on('same')}; }`,
      field: `{ const box = { held: ${value} }; ${on('box.held')}; }`,
      closure: `{ const run = () => ${on(value)}; run(); }`,
      helper: `${kind}It(${value});`,
    };
    this.#line(statement, text[route]);
  }

  #loop(kind: 'while' | 'do' | 'for', body: Statement[]) {
    const label = `loop${String(this.#loops++)}:`;
    if (kind === 'do') this.#block(`${label} do`, body, '} while (flip());');
    else this.#block(kind === 'for' ? `${label} for (const _ of items())` : `${label} while (flip())`, body);
    this.#loops--;
  }

  #print(statement: Statement) {
    switch (statement.kind) {
      case 'use':
      case 'move':
      case 'release':
        this.#action(statement);
        break;
      case 'set':
        this.#line(statement, `f${String(statement.index)} = ${String(statement.value)};`);
        break;
      case 'return':
      case 'throw':
      case 'fail':
      case 'await':
      case 'call':
        this.#line(statement, SIMPLE[statement.kind]);
        break;
      case 'break':
      case 'continue':
        if (statement.outward < this.#loops)
          this.#line(statement, `${statement.kind} loop${String(this.#loops - 1 - statement.outward)};`);
        break;
      case 'acquire':
        this.lines.push('{');
        this.#line(
          statement,
          `${statement.isScoped ? 'using' : 'const'} ${this.#style.prefix ?? ''}${statement.name} = ${this.#wrap(this.#acquirer)};`,
        );
        this.#names.push(statement.name);
        this.#block('', statement.body, '}}');
        this.#names.pop();
        break;
      case 'if': {
        const { condition, then, otherwise } = statement;
        const { swapsArms } = this.#style;
        this.#block(
          swapsArms ? `if (!(${this.#condition(condition)}))` : `if (${this.#condition(condition)})`,
          swapsArms ? otherwise : then,
        );
        this.#block('else', swapsArms ? then : otherwise);
        break;
      }
      case 'while':
      case 'do':
      case 'for':
        this.#loop(statement.kind, statement.body);
        break;
      case 'switch':
        this.lines.push('switch (pick()) {');
        statement.cases.forEach((body, index) => {
          this.#block(`case ${String(index)}:`, body);
        });
        this.lines.push('}');
        break;
      case 'try':
        this.#block('try', statement.body);
        if (statement.handler) this.#block('catch', statement.handler);
        if (statement.finalizer ?? !statement.handler) this.#block('finally', statement.finalizer ?? []);
        break;
    }
  }
}

const SIMPLE = {
  return: 'return;',
  throw: "throw 'stop';",
  fail: "fail('stop');",
  await: 'await tick();',
  call: 'flip();',
};
