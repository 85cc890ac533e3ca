// A worklist solver that keeps every distinct state apart. States are never merged, so no path is
// invented; each one carries the formula of the conditions under which it arises.
import type { Budget } from '../utils/budget.js';
import { FALSE, Formulas, TRUE, type Formula } from '../utils/formulas.js';
import { remember } from '../utils/memo.js';
import { firstAtLeast } from '../utils/sorted.js';
import type { Call } from '../utils/syntax.js';
import type { ts } from '../utils/typescript.js';
import { Conditions, type Knowledge } from './conditions.js';
import type { Graph, Operation } from './graph.js';
import { Shortcuts } from './shortcuts.js';

/** What the graph leaves open, because it takes types or settings to tell. */
export interface Semantics extends Knowledge {
  readonly everyCallThrows: boolean;
  /** `throws` never returns, and `halts` ends the process. */
  endingOf(call: Call): 'returns' | 'throws' | 'halts';
  isExhaustive(statement: ts.SwitchStatement): boolean;
}

/** The states after an operation. The side edge is the exception, the false test or the end of a loop. */
export interface Step<State> {
  readonly main: State | undefined;
  readonly side?: State | undefined;
}

export interface Analysis<State> {
  keyOf(state: State): string;
  /** The first operation from `index` on that names something in the state. */
  nextMention(state: State, index: number): number;
  step(operation: Operation, index: number, state: State): Step<State>;
}

interface Arrival<State> {
  readonly state: State;
  formula: Formula;
  isWaiting: boolean;
}

const NOWHERE = -1;

export class Solver {
  readonly #graph: Graph;
  readonly #formulas: Formulas;
  readonly #conditions: Conditions;
  readonly #shortcuts: Shortcuts;
  readonly #main: Int32Array;
  readonly #side: Int32Array;
  readonly #budget: Budget;
  #reached: Formula[] | undefined;

  constructor(graph: Graph, semantics: Semantics, budget: Budget) {
    const { operations } = graph;
    this.#graph = graph;
    this.#budget = budget;
    this.#formulas = new Formulas(budget);
    this.#conditions = new Conditions(graph, this.#formulas, semantics);
    this.#main = new Int32Array(operations.length);
    this.#side = new Int32Array(operations.length);
    operations.forEach((operation, index) => {
      [this.#main[index], this.#side[index]] = edgesOf(operation, index, semantics);
    });
    this.#shortcuts = new Shortcuts(graph, (index) => {
      const kind = operations[index]?.kind;
      if (kind === 'branch' || kind === 'goto') return (this.#main[index] ?? 0) <= index;
      const goesOn = this.#main[index] === index + 1 && this.#side[index] === NOWHERE;
      return !goesOn || kind === 'leave' || this.#conditions.changesAt(index);
    });
  }

  isReachable(index: number): boolean {
    return this.#formulaAt(index) !== FALSE;
  }

  /** Follows a state from just after an operation, down every path that the conditions allow. */
  solve<State>(start: number, state: State, analysis: Analysis<State>, budget = this.#budget): void {
    this.#run(start, state, this.#formulaAt(start), analysis, budget);
  }

  #formulaAt(index: number): Formula {
    if (index === 0) return TRUE;
    if (!this.#reached) {
      const everywhere: Analysis<true> = {
        keyOf: () => '',
        nextMention: (_, at) => at,
        step: () => ({ main: true, side: true }),
      };
      const reached: Formula[] = [];
      for (const [at, arrivals] of this.#run(0, true, TRUE, everywhere, this.#budget))
        reached[at] = arrivals.get('')?.formula ?? FALSE;
      this.#reached = reached;
    }
    return this.#reached[index] ?? FALSE;
  }

  #run<State>(start: number, first: State, initial: Formula, analysis: Analysis<State>, budget: Budget) {
    const arrivals = new Map<number, Map<string, Arrival<State>>>();
    // Negated and ascending, so that the earliest operation is last: paths join before they go on.
    const waiting: number[] = [];
    const send = (from: number, isMain: boolean, state: State | undefined, before: Formula): void => {
      const to = (isMain ? this.#main[from] : this.#side[from]) ?? NOWHERE;
      if (state === undefined || to === NOWHERE) return;
      const formula = this.#conditions.after(from, isMain, before);
      if (formula === FALSE) return;
      const index = this.#shortcuts.next(to, analysis.nextMention(state, to));
      const here = remember(arrivals, index, () => new Map<string, Arrival<State>>());
      const arrival = remember(here, analysis.keyOf(state), () => ({ state, formula: FALSE, isWaiting: false }));
      const joined = this.#formulas.or(arrival.formula, formula);
      if (joined === arrival.formula) return;
      arrival.formula = joined;
      arrival.isWaiting = true;
      const position = firstAtLeast(waiting, -index);
      if (waiting[position] !== -index) waiting.splice(position, 0, -index);
    };
    send(start, true, first, initial);
    for (let next = waiting.pop(); next !== undefined; next = waiting.pop()) {
      const operation = this.#graph.operations[-next];
      for (const arrival of arrivals.get(-next)?.values() ?? []) {
        if (!arrival.isWaiting || !operation) continue;
        budget.spend();
        arrival.isWaiting = false;
        const { formula } = arrival;
        const { main, side } = analysis.step(operation, -next, arrival.state);
        send(-next, true, main, formula);
        send(-next, false, side, formula);
      }
    }
    return arrivals;
  }
}

function edgesOf(operation: Operation, index: number, semantics: Semantics): [main: number, side: number] {
  const next = index + 1;
  switch (operation.kind) {
    case 'call': {
      const ending = semantics.endingOf(operation.node);
      if (ending === 'halts') return [NOWHERE, NOWHERE];
      const canThrow = ending === 'throws' || operation.isCaught || semantics.everyCallThrows;
      return [ending === 'throws' ? NOWHERE : next, canThrow ? operation.handler.index : NOWHERE];
    }
    case 'await':
    case 'yield':
      return [next, operation.handler.index];
    case 'branch': {
      const { test, whenTrue, whenFalse } = operation;
      const isDead = test.kind === 'unmatched' && semantics.isExhaustive(test.statement);
      return isDead ? [NOWHERE, NOWHERE] : [whenTrue.index, whenFalse.index];
    }
    case 'advance':
      return [next, operation.done.index];
    case 'goto':
      return [operation.to.index, NOWHERE];
    case 'exit':
      return [NOWHERE, NOWHERE];
    default:
      return [next, NOWHERE];
  }
}
