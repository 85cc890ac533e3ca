// Random, fully annotated functions. Each keeps its contracts but for one careless step at most, so that no other
// fault can hide a miss. Whether that step does any harm is for a run to show.
import fc from 'fast-check';
import {
  ACTIONS,
  BLOCKS,
  BORROWS,
  CALLBACKS,
  CONTAINERS,
  FRESH,
  FUNCTIONS,
  LEASES,
  ROUTES,
  SHAPES,
  WORK,
  type Right,
  type Verb,
} from './contract-phrases.js';

const MODES = ['Owned', 'Borrowed', 'BorrowedMut', 'Shared'] as const;
const RESULTS = { nothing: 'void', owned: 'Owned<Item>', borrowed: "Borrowed<Item, 'given'>" };
const VERBS: Record<Right, Verb[]> = {
  own: ['read', 'write'],
  write: ['read', 'write'],
  read: ['read'],
  share: ['read', 'write', 'keep'],
};

export interface Program {
  readonly mode: (typeof MODES)[number];
  readonly shape: keyof typeof SHAPES;
  readonly result: keyof typeof RESULTS;
  /** A function, as an expression. */
  readonly text: string;
}

/** Something in scope. */
interface Name {
  /** The expressions that give its item, if it has one. */
  readonly items: string[];
  readonly right: Right;
  readonly lenders: Name[];
  readonly use?: string | undefined;
  readonly swap?: string[] | undefined;
  /** Set while its block must still end it, with the statements that do so as a whole. */
  endings?: string[] | undefined;
  /** Whether something else will end it, until when it needs its lenders. */
  readonly isScoped?: boolean;
  /** Whether it has its lenders to itself. */
  readonly isExclusive?: boolean;
  isDead?: boolean;
}

function fill(phrase: string, parts: Record<string, string>) {
  return phrase.replace(/\$(\w)/g, (whole, key: string) => parts[key] ?? whole);
}

function dependsOn(name: Name, lender: Name): boolean {
  return name.lenders.some((each) => each === lender || dependsOn(each, lender));
}

class Writer {
  readonly #choices;
  /** The number of steps before the careless one. */
  #patience;
  #names: Name[] = [];
  #count = 0;
  #canAwait = false;
  #canThrow = true;
  #depth = 0;

  constructor(choices: Iterator<number, number>, patience: number) {
    this.#choices = choices;
    this.#patience = patience;
  }

  #pick<Option>(options: readonly Option[]) {
    return options[this.#choices.next().value % options.length] as Option;
  }

  #phrase(options: readonly string[]) {
    return this.#pick(options.filter((each) => this.#canAwait || !each.includes('await')));
  }

  #isCareless() {
    return this.#patience-- === 0;
  }

  #variable() {
    return `v${String(this.#count++)}`;
  }

  #declare(name: Name) {
    this.#names.push(name);
    return name;
  }

  /** Later names are likelier, so that steps build on each other. */
  #choose(isFit: (name: Name) => boolean) {
    const isLentOut = (name: Name) =>
      this.#names.some((each) => each.isExclusive && !each.isDead && dependsOn(each, name));
    const fit = this.#names.filter((each) => each.items.length && isFit(each) && !isLentOut(each));
    return fit.length ? this.#pick(fit.flatMap((each, at) => Array<Name>(at * 2 + 1).fill(each))) : undefined;
  }

  #isFree(name: Name) {
    return !this.#names.some((each) => (each.endings ?? each.isScoped) && dependsOn(each, name));
  }

  #canWrite(name: Name) {
    return !name.isDead && name.right !== 'read' && this.#isFree(name);
  }

  #endBorrows(name: Name) {
    for (const each of this.#names) if (dependsOn(each, name)) each.isDead = true;
  }

  #act(verb: Verb, name: Name) {
    const x = this.#pick(name.items);
    if (this.#pick([true, true, false])) return fill(this.#phrase(ACTIONS[verb]), { x });
    const action = this.#pick(ACTIONS[verb].filter((each) => !each.includes('await')));
    const route = this.#pick(ROUTES).replace(/\$a\((.*?)\)/, (_, item: string) => fill(action, { x: item }));
    return fill(route, { x, f: FUNCTIONS[verb] });
  }

  #use(name: Name) {
    return name.use ?? this.#act('read', name);
  }

  #ending(name: Name) {
    const { endings = [], right } = name;
    return endings.length && (right !== 'own' || this.#pick([true, false]))
      ? this.#pick(endings)
      : this.#act('end', name);
  }

  #end(name: Name) {
    const ending = this.#ending(name);
    name.endings = undefined;
    name.isDead = true;
    this.#endBorrows(name);
    return this.#isCareless() ? this.#pick(['', `if (coin()) { ${ending} }`, `${ending} ${this.#misstep()}`]) : ending;
  }

  /** Does anything to anything, and takes no note of it. */
  #misstep() {
    const name = this.#pick(this.#names.slice(-3));
    if (!name.items.length) return name.use ?? '';
    if (name.endings && this.#pick([true, false]))
      return this.#canThrow && this.#pick([true, false]) ? "if (coin()) throw 'stop';" : this.#ending(name);
    return this.#act(this.#pick<Verb>(['read', 'write', 'write', 'end', 'end', 'keep']), name);
  }

  #swap([ending = '', refill = '']: string[]) {
    const steps = [ending, fill(refill, { x: 'open()' })];
    return (this.#isCareless() ? steps.toSpliced(this.#pick([0, 1]), 1) : steps).join(' ');
  }

  #acquire(lender: Name) {
    const [v, keyword, isLease] = [this.#variable(), this.#pick(['const', 'using']), this.#pick([true, false])];
    const value = isLease ? fill(this.#pick(LEASES), { x: this.#pick(lender.items) }) : this.#phrase(FRESH);
    const duty = keyword === 'using' ? { isScoped: true } : { endings: [] };
    this.#declare({ items: [v], right: 'own', lenders: isLease ? [lender] : [], ...duty });
    return `${keyword} ${v} = ${value};`;
  }

  #wrap(own: Name[]) {
    const [v, { declare, items, right, endings, swap }] = [this.#variable(), this.#pick(CONTAINERS)];
    const isMovable = (each: Name) => each.endings?.length === 0 && !each.lenders.length && this.#isFree(each);
    const moved = declare.includes('$x') ? own.findLast(isMovable) : undefined;
    if (moved) {
      Object.assign(moved, { endings: undefined, isDead: true });
      this.#endBorrows(moved);
    }
    const named = (phrases: readonly string[]) => phrases.map((each) => fill(each, { v }));
    this.#declare({ items: named(items), right, lenders: [], endings: named(endings), swap: swap && named(swap) });
    return fill(declare, { v, x: moved?.items[0] ?? this.#phrase(FRESH) });
  }

  /** Fills in a phrase that borrows from `lender`, and perhaps from one more. */
  #lend(phrase: string, lender: Name, isMutable: boolean) {
    const [v, second] = [this.#variable(), this.#choose((each) => !each.isDead) ?? lender];
    if (isMutable) this.#endBorrows(lender);
    const text = fill(phrase, { v, x: this.#pick(lender.items), y: this.#pick(second.items) });
    return { v, text, lenders: phrase.includes('$y') ? [lender, second] : [lender] };
  }

  #borrow(lender: Name) {
    const {
      declare,
      item,
      use,
      isMutable = false,
    } = this.#pick(BORROWS.filter((each) => !each.isMutable || this.#canWrite(lender)));
    const { v, text, lenders } = this.#lend(declare, lender, isMutable);
    this.#declare({
      items: item ? [fill(item, { v })] : [],
      use: use && fill(use, { v }),
      right: isMutable ? 'write' : 'read',
      isExclusive: isMutable,
      lenders,
    });
    return text;
  }

  #startWork(lender: Name) {
    const phrase = this.#pick(WORK.filter((each) => !each.includes('refill') || this.#canWrite(lender)));
    const { v, text, lenders } = this.#lend(phrase, lender, phrase.includes('refill'));
    this.#declare({
      items: [],
      right: 'read',
      lenders,
      endings: [`await ${v};`],
      isExclusive: phrase.includes('refill'),
    });
    return text;
  }

  #callBack(lender: Name) {
    const isFit = ({ text, right }: (typeof CALLBACKS)[number]) =>
      (right !== 'write' || this.#canWrite(lender)) && (this.#canAwait || !text.includes('await'));
    const { text: phrase, right } = this.#pick(CALLBACKS.filter(isFit));
    const { v, text, lenders } = this.#lend(phrase, lender, right === 'write');
    const terms =
      right === 'own' ? { lenders: [], endings: [] } : { lenders, isScoped: true, isExclusive: right === 'write' };
    return fill(text, { b: this.#plainBlock({ items: [v], right, ...terms }) });
  }

  #retain(name: Name) {
    const x = this.#pick(name.items);
    // Two look-ups are not known to find the same element.
    if (/[[(]/.test(x)) return '';
    const b = this.#block([{ items: [], right: 'read', lenders: [name], isScoped: true }]);
    return `${x}.ref(); try {${b}} finally { ${this.#isCareless() ? '' : `${x}[Symbol.dispose]();`} }`;
  }

  #takeRow() {
    for (const each of this.#names.filter(({ items }) => items[0]?.startsWith('row'))) this.#endBorrows(each);
    const v = `row${String(this.#count++)}`;
    const b = this.#plainBlock({ items: [v], right: 'write', lenders: [] });
    return `{ const ${v} = port.row();${b}}`;
  }

  #step(own: Name[]): string {
    if (this.#isCareless()) return this.#misstep();
    const name = this.#choose((each) => !each.isDead);
    if (!name) return '';
    const verb = this.#pick(this.#canWrite(name) ? VERBS[name.right] : (['read'] as const));
    const act = () => {
      if (verb === 'write') this.#endBorrows(name);
      return verb === 'write' && name.swap && this.#pick([true, false]) ? this.#swap(name.swap) : this.#act(verb, name);
    };
    const flat = [
      act,
      () => this.#acquire(name),
      () => this.#wrap(own),
      () => this.#borrow(name),
      () => this.#borrow(name),
    ];
    const nested = [
      () => this.#callBack(name),
      () => fill(this.#pick(BLOCKS), { b: this.#block([]) }),
      () => this.#pick([() => this.#retain(name), () => this.#takeRow()])(),
    ];
    return this.#pick([
      ...flat,
      ...(this.#canAwait ? [() => this.#startWork(name)] : []),
      ...(this.#depth < 3 ? nested : []),
    ])();
  }

  /** Takes a few steps, then uses and ends what they declared, latest first. */
  #block(given: Name[], last?: () => string) {
    const start = this.#names.length;
    const indent = '  '.repeat(this.#depth++);
    this.#names.push(...given);
    const steps = Array.from({ length: this.#pick(last ? [1, 2, 3] : [0, 1, 2]) }, () =>
      this.#step(this.#names.slice(start)),
    );
    if (this.#isCareless()) steps.push(this.#misstep());
    const final = last?.();
    for (const name of this.#names.slice(start).reverse()) {
      if (!name.isDead && (name.use ?? name.items.length) && (name.lenders.length || this.#pick([true, false])))
        steps.push(this.#use(name));
      if (name.endings) steps.push(this.#end(name));
    }
    this.#names.length = start;
    this.#depth--;
    return `\n${[...steps, final].flatMap((each) => (each ? `${indent}  ${each}\n` : [])).join('')}${indent}`;
  }

  /** A block that neither awaits nor throws. */
  #plainBlock(given: Name) {
    const before = [this.#canAwait, this.#canThrow] as const;
    this.#canAwait = this.#canThrow = false;
    const block = this.#block([given]);
    [this.#canAwait, this.#canThrow] = before;
    return block;
  }

  #result(result: Program['result'], given: Name) {
    if (result === 'nothing') return '';
    const isFrom = (name: Name): boolean =>
      name === given || (name.right !== 'own' && name.lenders.length > 0 && name.lenders.every(isFrom));
    const isFit = (name: Name) =>
      !name.isDead &&
      (result === 'borrowed' ? isFrom(name) : name.right === 'own' && !!name.endings && !name.lenders.length);
    const name = this.#choose(this.#isCareless() ? () => true : isFit);
    if (name && result === 'owned' && isFit(name)) name.endings = undefined;
    return `return ${name ? this.#pick(name.items) : 'open()'};`;
  }

  program(): Program {
    const mode = this.#pick(MODES);
    const shape = this.#pick(['item', 'item', 'job', 'list', 'map'] as const);
    const result = this.#pick(['nothing', 'owned', mode.startsWith('Borrowed') ? 'borrowed' : 'nothing'] as const);
    const isAsync = (this.#canAwait = this.#pick([true, false]));
    const { type, items, right, endings, swap } = SHAPES[shape];
    const named = (phrases: readonly string[]) => phrases.map((each) => fill(each, { v: 'given' }));
    const given: Name = {
      items: named(items),
      right: ({ Owned: right, Borrowed: 'read', BorrowedMut: 'write', Shared: 'share' } as const)[mode],
      lenders: [],
      endings: mode === 'Owned' ? named(endings) : undefined,
      swap: swap && mode !== 'Shared' ? named(swap) : undefined,
    };
    const body = this.#block([{ items: ['other'], right: 'read', lenders: [] }, given], () =>
      this.#result(result, given),
    );
    const returns = isAsync ? `Promise<${RESULTS[result]}>` : RESULTS[result];
    const signature = `(given: ${mode}<${type}>, other: Borrowed<Item>): ${returns}`;
    return { mode, shape, result, text: `${isAsync ? 'async ' : ''}function ${signature} {${body}}` };
  }
}

export const contractPrograms: fc.Arbitrary<Program> = fc
  .tuple(fc.infiniteStream(fc.noBias(fc.nat())), fc.nat(6))
  .map(([choices, patience]) => new Writer(choices as Iterator<number, number>, patience).program());
