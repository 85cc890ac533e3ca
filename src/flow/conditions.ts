// Which combinations of a routine's conditions can hold. Only a condition that is tested twice, or
// tested and assigned, gets a variable: the others correlate with nothing.
import { FALSE, type Formula, type Formulas } from '../utils/formulas.js';
import { addTo, remember } from '../utils/memo.js';
import { ts } from '../utils/typescript.js';
import { placeKey } from './facts.js';
import type { Assign, Constant, Fact, Graph, Operation, Place } from './graph.js';

export interface Knowledge {
  /** Whether the type of an expression rules out every falsy value. */
  isAlwaysTruthy(node: ts.Node): boolean;
  /** Whether other code is likely to change a property of this name while a function is suspended. */
  changesByItself(name: string | undefined): boolean;
}

/** An unknown value is forgotten. */
interface Update {
  readonly fact: Fact;
  readonly value: boolean | undefined;
}

function isPrivate({ root, path }: Place): boolean {
  return !path.length && root.kind !== 'outer' && !root.isAssignedByClosure;
}

function isInLoopCondition(node: ts.Node): boolean {
  const statement = ts.findAncestor(node, (each) => !ts.isExpression(each));
  return statement !== undefined && ts.isIterationStatement(statement, false);
}

function factOf(operation: Operation): Fact | undefined {
  if (operation.kind !== 'branch' || !('fact' in operation.test)) return undefined;
  const { fact } = operation.test;
  // A loop that waits for other code to change something must be able to end.
  return fact && (fact.reads.every(isPrivate) || !isInLoopCondition(operation.node)) ? fact : undefined;
}

function valueOf({ claim }: Fact, constant: Constant): boolean | undefined {
  if (claim?.kind === 'equals') {
    if (claim.constant === constant.text) return true;
    // A named constant may equal a literal.
    const areAlike = claim.constant.startsWith('=') === constant.text.startsWith('=');
    return areAlike || constant.text === 'null' ? false : undefined;
  }
  return claim && !constant.text.startsWith('=') ? constant.isTruthy : undefined;
}

export class Conditions {
  readonly #formulas: Formulas;
  readonly #knowledge: Knowledge;
  readonly #tested = new Map<number, Fact>();
  readonly #updates = new Map<number, readonly Update[]>();
  readonly #variables = new Map<string, number>();
  /** The facts that read a place or something inside it. */
  readonly #readers = new Map<string, Fact[]>();
  /** The places that are compared with `null`, for which `false` and `0` are present. */
  readonly #nullChecked = new Set<string>();

  constructor({ operations }: Graph, formulas: Formulas, knowledge: Knowledge) {
    this.#formulas = formulas;
    this.#knowledge = knowledge;
    const tests = new Map<string, number>();
    const volatile: Fact[] = [];
    operations.forEach((operation, index) => {
      const fact = factOf(operation);
      if (!fact || operation.kind !== 'branch') return;
      this.#tested.set(index, fact);
      if (operation.test.kind === 'present' && operation.test.isNullCheck) this.#nullChecked.add(fact.key);
      if (!tests.has(fact.key)) this.#register(fact, volatile);
      tests.set(fact.key, (tests.get(fact.key) ?? 0) + 1);
    });
    if (!tests.size) return;
    const updates = operations.map((operation) => this.#updatesBy(operation, volatile));
    const known = new Set(updates.flat().flatMap(({ fact, value }) => (value === undefined ? [] : fact.key)));
    const matters = (fact: Fact): boolean =>
      known.has(fact.key) || (tests.get(fact.key) ?? 0) > 1 || this.#rivalsOf(fact).length > 0;
    // Variables are numbered as they come into play, which keeps related ones together.
    operations.forEach((operation, index) => {
      const relevant = (updates[index] ?? []).filter(({ fact }) => matters(fact));
      if (relevant.length) this.#updates.set(index, relevant);
      const isDeclaration = operation.kind === 'assign' && operation.form === 'declare';
      for (const fact of [this.#tested.get(index), ...(isDeclaration ? [] : relevant.map((each) => each.fact))]) {
        if (fact && matters(fact)) remember(this.#variables, fact.key, () => this.#variables.size);
      }
    });
  }

  changesAt(index: number): boolean {
    return this.#updates.has(index);
  }

  /** What holds after an operation, on the edge where its test, if it has one, comes out as `outcome`. */
  after(index: number, outcome: boolean, before: Formula): Formula {
    if (!this.#variables.size) return before;
    let formula = before;
    const tested = this.#tested.get(index);
    if (tested) formula = this.#assume(formula, tested, outcome);
    if (tested && outcome) for (const rival of this.#rivalsOf(tested)) formula = this.#assume(formula, rival, false);
    for (const { fact, value } of this.#updates.get(index) ?? []) {
      formula = this.#formulas.forget(formula, this.#variables.get(fact.key) ?? 0);
      if (value !== undefined) formula = this.#assume(formula, fact, value);
    }
    return formula;
  }

  #assume(formula: Formula, { key }: Fact, value: boolean): Formula {
    const variable = this.#variables.get(key);
    return variable === undefined || formula === FALSE ? formula : this.#formulas.assume(formula, variable, value);
  }

  #register(fact: Fact, volatile: Fact[]): void {
    for (const { root, path } of fact.reads) {
      for (let length = 0; length <= path.length; length++) {
        addTo(this.#readers, placeKey({ root, path: path.slice(0, length) }), fact);
      }
    }
    const isVolatile = (place: Place): boolean =>
      !isPrivate(place) &&
      (place.root.isAssignedByClosure || this.#knowledge.changesByItself(place.path.at(-1) ?? place.root.name));
    if (fact.reads.some(isVolatile)) volatile.push(fact);
  }

  /** The facts that say the same place equals another constant. */
  #rivalsOf(fact: Fact): Fact[] {
    const [place] = fact.reads;
    if (fact.claim?.kind !== 'equals' || !place) return [];
    const key = placeKey(place);
    return (this.#readers.get(key) ?? []).filter(
      (each) => each.key !== fact.key && each.key.startsWith(`${key} === `) && each.claim,
    );
  }

  #updatesBy(operation: Operation, volatile: readonly Fact[]): Update[] {
    const forget = (facts: readonly Fact[]): Update[] => facts.map((fact) => ({ fact, value: undefined }));
    if (operation.kind === 'await' || operation.kind === 'yield') return forget(volatile);
    if (operation.kind === 'call' && operation.receiver?.root.kind !== 'this') {
      // A method may change the size of its collection.
      const key = operation.receiver && placeKey(operation.receiver);
      return key === undefined
        ? []
        : forget([`${key}.length`, `${key}.size`].flatMap((each) => this.#readers.get(each) ?? []));
    }
    if (operation.kind !== 'assign') return [];
    const key = placeKey(operation.target);
    return (this.#readers.get(key) ?? []).map((fact) => {
      const isAboutTarget = isPrivate(operation.target) && fact.reads.every(isPrivate);
      return { fact, value: isAboutTarget ? this.#assigned(fact, operation) : undefined };
    });
  }

  #assigned(fact: Fact, { constant, source, form }: Assign): boolean | undefined {
    if (!constant) {
      const isPresent =
        fact.claim?.kind === 'present' && form === 'assign' && source && this.#knowledge.isAlwaysTruthy(source.node);
      return isPresent ? true : undefined;
    }
    const isAmbiguous = !constant.isTruthy && constant.text !== 'null' && this.#nullChecked.has(fact.key);
    return isAmbiguous ? undefined : valueOf(fact, constant);
  }
}
