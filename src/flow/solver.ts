// A worklist solver that keeps every distinct state apart. States are never merged, so no path is
// invented; each one carries the formula of the conditions under which it arises.
import type { Budget } from '../utils/budget.js';
import { FALSE, Formulas, TRUE, type Formula } from '../utils/formulas.js';
import { firstAtLeast } from '../utils/sorted.js';
import { Conditions, type Group, type Slice } from './conditions.js';
import { Edges, NOWHERE, type Semantics } from './edges.js';
import type { Graph, Operation } from './graph.js';

/** The states on the two edges out of an operation. */
export interface Step<State> {
  readonly main: State | undefined;
  readonly side?: State | undefined;
}

export interface Analysis<State> {
  keyOf(state: State): string;
  /** What one step in this state takes from the budget. */
  costOf(state: State): number;
  /** The first operation from `index` on that names something in the state. */
  nextMention(state: State, index: number): number;
  step(operation: Operation, index: number, state: State, isMentioned: boolean): Step<State>;
}

interface Arrival<State> {
  readonly state: State;
  readonly key: string;
  /** The first operation from here on that names something in the state. */
  readonly mention: number;
  formula: Formula;
  isWaiting: boolean;
}

type Arrivals<State> = Map<number, Map<string, Arrival<State>>>;

/** With more groups of conditions than this, it pays to find out first which ones a value meets. */
const FEW_GROUPS = 8;

/** Follows no value, only the conditions, and stops at the operations that `nextMention` gives. */
function reachability(nextMention: (index: number) => number): Analysis<true> {
  return {
    keyOf: () => '',
    costOf: () => 1,
    nextMention: (_, index) => nextMention(index),
    step: () => ({ main: true, side: true }),
  };
}

export class Solver {
  readonly #graph: Graph;
  readonly #edges: Edges;
  readonly #formulas: Formulas;
  readonly #conditions: Conditions;
  readonly #budget: Budget;
  readonly #isSliced: boolean;
  readonly #usual: Slice;
  #reached: Formula[] | undefined;

  constructor(graph: Graph, semantics: Semantics, budget: Budget) {
    this.#graph = graph;
    this.#budget = budget;
    this.#edges = new Edges(graph, semantics);
    this.#formulas = new Formulas(budget);
    this.#conditions = new Conditions(graph, this.#formulas, semantics, (index) =>
      this.#edges.shortcuts.regionAt(index),
    );
    const { groups } = this.#conditions;
    this.#isSliced = groups.size > FEW_GROUPS;
    this.#usual = this.#conditions.slice(this.#isSliced ? [] : groups);
  }

  /**
   * Follows a state from just after an operation, down every path that the conditions allow.
   * @param rehearse gives a like analysis, whose results are thrown away
   */
  solve<State>(
    start: number,
    state: State,
    analysis: Analysis<State>,
    rehearse: () => Analysis<State>,
    budget = this.#budget,
  ): void {
    const usual = this.#formulaAt(start);
    const slice = this.#isSliced
      ? this.#sliceFor(start, this.#run(start, state, usual, rehearse(), this.#usual, budget))
      : this.#usual;
    if (slice.groups.size === this.#usual.groups.size) {
      this.#run(start, state, usual, analysis, slice, budget);
      return;
    }
    const toStart = reachability((index) => (index <= start ? start : Infinity));
    const formula = start === 0 ? TRUE : this.#run(0, true, TRUE, toStart, slice, budget).get(start)?.get('')?.formula;
    this.#run(start, state, formula ?? FALSE, analysis, slice, budget);
  }

  isReachable(index: number): boolean {
    return this.#formulaAt(index) !== FALSE;
  }

  /** The conditions of the statements that a state has entered. It passes over all others, whichever way they go. */
  #sliceFor(start: number, arrivals: Arrivals<unknown>): Slice {
    const entered = [start, ...arrivals.keys()].flatMap(
      (index): Group | [] => this.#edges.shortcuts.regionAt(index) ?? [],
    );
    return this.#conditions.slice(entered);
  }

  #formulaAt(index: number): Formula {
    if (index === 0) return TRUE;
    if (!this.#reached) {
      const arrivals = this.#run(
        0,
        true,
        TRUE,
        reachability((at) => at),
        this.#usual,
        this.#budget,
      );
      this.#reached = this.#graph.operations.map((_, at) => arrivals.get(at)?.get('')?.formula ?? FALSE);
    }
    return this.#reached[index] ?? FALSE;
  }

  #run<State>(
    start: number,
    first: State,
    initial: Formula,
    analysis: Analysis<State>,
    slice: Slice,
    budget: Budget,
  ): Arrivals<State> {
    const edges = this.#edges;
    const arrivals: Arrivals<State> = new Map();
    // Negated and ascending, so that the earliest operation is last: paths join before they go on.
    const waiting: number[] = [];

    const send = (
      from: number,
      isMain: boolean,
      state: State | undefined,
      source: Arrival<State>,
      shortcuts = edges.shortcuts,
    ): void => {
      const to = (isMain ? edges.main[from] : edges.side[from]) ?? NOWHERE;
      if (state === undefined || to === NOWHERE) return;
      const formula = this.#conditions.after(from, isMain, source.formula, slice);
      if (formula === FALSE) return;
      const isSame = state === source.state;
      const mention = isSame && from < to && to <= source.mention ? source.mention : analysis.nextMention(state, to);
      const index = shortcuts.next(to, Math.min(mention, slice.changes[firstAtLeast(slice.changes, to)] ?? Infinity));
      const key = isSame ? source.key : analysis.keyOf(state);
      let here = arrivals.get(index);
      if (!here) arrivals.set(index, (here = new Map<string, Arrival<State>>()));
      let arrival = here.get(key);
      if (!arrival) here.set(key, (arrival = { state, key, mention, formula: FALSE, isWaiting: false }));
      const joined = this.#formulas.or(arrival.formula, formula);
      if (joined === arrival.formula) return;
      arrival.formula = joined;
      arrival.isWaiting = true;
      const position = firstAtLeast(waiting, -index);
      if (waiting[position] !== -index) waiting.splice(position, 0, -index);
    };

    send(start, true, first, {
      state: first,
      key: analysis.keyOf(first),
      mention: NOWHERE,
      formula: initial,
      isWaiting: false,
    });
    for (let next = waiting.pop(); next !== undefined; next = waiting.pop()) {
      const index = -next;
      const operation = this.#graph.operations[index];
      for (const arrival of arrivals.get(index)?.values() ?? []) {
        if (!arrival.isWaiting || !operation) continue;
        budget.spend(analysis.costOf(arrival.state));
        arrival.isWaiting = false;
        const isMentioned = arrival.mention === index;
        const { main, side } = analysis.step(operation, index, arrival.state, isMentioned);
        const hasFailed =
          side !== undefined &&
          edges.side[index] !== NOWHERE &&
          !isMentioned &&
          main === arrival.state &&
          !this.#conditions.changesAt(index);
        send(index, true, main, arrival, hasFailed ? edges.shortcutsAfterFailure(operation) : undefined);
        send(index, false, side, arrival);
      }
    }
    return arrivals;
  }
}
