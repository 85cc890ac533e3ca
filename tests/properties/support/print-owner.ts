// Prints a random owner as the body of a function, in JavaScript that can be both run and linted.
import { EVENTS, type Ending, type Listener, type Program, type Tie } from './owner-programs.js';

export interface Line {
  readonly text: string;
  /** The tie that the line starts, keeps or ends. */
  readonly tie?: number;
}

const plain = (...texts: string[]): Line[] => texts.map((text) => ({ text }));

const block = (opening: string, body: readonly Line[], closing = '}'): Line[] => [
  { text: opening },
  ...body.map((line) => ({ ...line, text: `  ${line.text}` })),
  { text: closing },
];

class OwnerPrinter {
  readonly #program: Program;
  /** What comes before the name of a variable, or of a field, where it is read and where it is first set. */
  readonly #self: string;
  readonly #declare: string;

  constructor(program: Program) {
    this.#program = program;
    this.#self = program.owner === 'object' ? 'this.' : '';
    this.#declare = this.#self || 'const ';
  }

  #listen(method: string, { source }: Listener, index: number, handler: string, options: string[]) {
    const rest = options.length && source !== 'bus' ? `, { ${options.map((each) => `${each}: true`).join(', ')} }` : '';
    const receiver = source === 'own' ? `${this.#self}own` : source;
    return `${receiver}.${method}('${EVENTS[index] ?? ''}', ${handler}${rest});`;
  }

  #start(tie: Tie, index: number): Line {
    const [handler, kept] = [`${this.#self}handler${String(index)}`, `${this.#declare}kept${String(index)}`];
    if (tie.kind !== 'listener') {
      const call = tie.kind === 'interval' ? 'setInterval' : 'store.subscribe';
      return { text: `${kept} = ${call}(${handler}, ${String(index)});`, tie: index };
    }
    const method = tie.source !== 'bus' ? 'addEventListener' : tie.isOnce ? 'once' : 'on';
    const options = [...(tie.captures ? ['capture'] : []), ...(tie.isOnce ? ['once'] : [])];
    return { text: this.#listen(method, tie, index, handler, options), tie: index };
  }

  #end(tie: Tie, index: number): Line {
    const [handler, kept] = [`${this.#self}handler${String(index)}`, `${this.#self}kept${String(index)}`];
    if (tie.kind !== 'listener')
      return { text: tie.kind === 'interval' ? `clearInterval(${kept});` : `${kept}();`, tie: index };
    const method = tie.source === 'bus' ? 'off' : 'removeEventListener';
    const removed = tie.flaw === 'function' ? '() => note()' : handler;
    const options = tie.captures === (tie.flaw === 'capture') ? [] : ['capture'];
    return { text: this.#listen(method, tie, index, removed, options), tie: index };
  }

  /** Ends those of the first `count` ties that the ending names. */
  #ending({ ends, isIndirect }: Ending, count = Infinity): Line[] {
    const lines = this.#program.ties
      .slice(0, count)
      .flatMap((tie, index) => (ends[index] ? this.#end(tie, index) : []));
    return isIndirect ? [...block('const tidy = () => {', lines, '};'), ...plain('tidy();')] : lines;
  }

  #handlers(bodyOf: (index: number) => Line[] = () => plain(`note(${this.#self ? 'this' : ''});`)): Line[] {
    return [
      ...plain(`${this.#declare}own = new EventTarget();`),
      ...this.#program.ties.flatMap((_, index) =>
        block(`${this.#declare}handler${String(index)} = () => {`, bodyOf(index), '};'),
      ),
    ];
  }

  /** Starts each tie, with its early exit after it. */
  #starts(exit: (ending: Ending, count: number) => Line[] = () => []): Line[] {
    const { ties, early } = this.#program;
    return ties.flatMap((tie, index) => {
      const ending = early[index];
      const lines = ending ? exit(ending, index + 1) : [];
      return [this.#start(tie, index), ...(lines.length ? block('if (coin()) {', lines) : [])];
    });
  }

  #call(): Line[] {
    const { ties, early, last, hasFinally } = this.#program;
    const leave = ({ fails }: Ending) => plain(fails ? 'throw new Error();' : 'return;');
    if (!hasFinally) {
      const starts = this.#starts((ending, count) => [...this.#ending(ending, count), ...leave(ending)]);
      return [...this.#handlers(), ...starts, ...this.#ending(last)];
    }
    const exits = ties.flatMap((_, index) => (early[index] ? block('if (coin()) {', leave(early[index])) : []));
    return [
      ...this.#handlers(),
      ...this.#starts(),
      ...block('try {', exits),
      ...block('finally {', this.#ending(last)),
    ];
  }

  #effect(): Line[] {
    const cleanup = (ending: Ending, count?: number) =>
      ending.ends.slice(0, count).includes(true)
        ? block('return () => {', this.#ending(ending, count), '};')
        : plain('return;');
    const body = [...this.#handlers(), ...this.#starts(cleanup), ...cleanup(this.#program.last)];
    return block('useEffect(() => {', body, '}, []);');
  }

  #object(): Line[] {
    const fields = this.#program.ties.flatMap(({ kind }, tie) => [
      { text: `handler${String(tie)};` },
      ...(kind === 'listener' ? [] : [{ text: `kept${String(tie)};`, tie }]),
    ]);
    const members = [
      ...plain('own;'),
      ...fields,
      ...block('constructor() {', [...this.#handlers(), ...this.#starts()]),
      ...block('dispose() {', this.#ending(this.#program.last)),
    ];
    return [...block('class Widget {', members), ...plain('return Widget;')];
  }

  #handle(): Line[] {
    return [...this.#handlers(), ...this.#starts(), ...block('return () => {', this.#ending(this.#program.last), '};')];
  }

  #operation(): Line[] {
    const { early, last } = this.#program;
    const settle = (ending = last) => [...this.#ending(ending), ...plain(ending.fails ? 'reject();' : 'resolve(0);')];
    const body = [
      ...this.#handlers((index) => settle(early[index])),
      ...this.#starts(),
      ...block('setTimeout(() => {', settle(), '}, 1000);'),
    ];
    return block('return new Promise((resolve, reject) => {', body, '});');
  }

  print(): Line[] {
    switch (this.#program.owner) {
      case 'call':
        return this.#call();
      case 'effect':
        return this.#effect();
      case 'object':
        return this.#object();
      case 'handle':
        return this.#handle();
      case 'operation':
        return this.#operation();
    }
  }
}

export function printOwner(program: Program): Line[] {
  return new OwnerPrinter(program).print();
}
