// Where control can go from each operation, once types and settings have had their say.
import { memoize } from '../utils/memo.js';
import type { Call } from '../utils/syntax.js';
import type { ts } from '../utils/typescript.js';
import type { Graph, Operation } from './graph.js';
import { Shortcuts } from './shortcuts.js';
import type { Knowledge } from './subjects.js';

/** What the graph leaves open. */
export interface Semantics extends Knowledge {
  /** Whether a call can throw even where nothing catches that. */
  mayThrow(call: Call): boolean;
  /** `throws` never returns, and `halts` ends the process. */
  endingOf(call: Call): 'returns' | 'throws' | 'halts';
  isExhaustive(statement: ts.SwitchStatement): boolean;
}

export const NOWHERE = -1;

function edgesOf(operation: Operation, index: number, semantics: Semantics): [main: number, side: number] {
  const next = index + 1;
  switch (operation.kind) {
    case 'call': {
      const ending = semantics.endingOf(operation.node);
      if (ending === 'halts') return [NOWHERE, NOWHERE];
      const canThrow = ending === 'throws' || operation.isCaught || semantics.mayThrow(operation.node);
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
    case 'halt':
    case 'exit':
      return [NOWHERE, NOWHERE];
    default:
      return [next, NOWHERE];
  }
}

/** Having failed at an `await`, a state has shown what any later failure would. A failed call shows that only for calls. */
const COVERED: Partial<Record<Operation['kind'], readonly Operation['kind'][]>> = {
  call: ['call'],
  await: ['call', 'await', 'yield'],
  yield: ['call', 'await', 'yield'],
};

export class Edges {
  readonly main: Int32Array;
  /** The exception, the false test or the end of a loop. */
  readonly side: Int32Array;
  readonly shortcuts: Shortcuts;
  readonly #graph: Graph;

  constructor(graph: Graph, semantics: Semantics) {
    const { operations } = graph;
    this.#graph = graph;
    this.main = new Int32Array(operations.length);
    this.side = new Int32Array(operations.length);
    operations.forEach((operation, index) => {
      [this.main[index], this.side[index]] = edgesOf(operation, index, semantics);
    });
    this.shortcuts = new Shortcuts(graph, (index) => this.#isBarrier(index));
  }

  /** For a state that has just been sent to a handler: shortcuts past the failures that would send it there again. */
  shortcutsAfterFailure({ kind }: Operation): Shortcuts {
    const covered = COVERED[kind];
    return covered ? this.#skipping(covered) : this.shortcuts;
  }

  #isBarrier(index: number): boolean {
    const kind = this.#graph.operations[index]?.kind;
    if (kind === 'branch' || kind === 'goto') return (this.main[index] ?? 0) <= index;
    return kind === 'leave' || this.main[index] !== index + 1 || this.side[index] !== NOWHERE;
  }

  readonly #skipping = memoize((covered: readonly Operation['kind'][]) => {
    const { operations } = this.#graph;
    // Releasing other `using` variables on the way to a handler makes no difference.
    const handlers = new Int32Array(operations.length);
    for (let index = operations.length - 1; index >= 0; index--) {
      const [kind, next = NOWHERE] = [operations[index]?.kind, this.main[index]];
      handlers[index] = (kind === 'dispose' || kind === 'goto') && next > index ? (handlers[next] ?? next) : index;
    }
    let last: number | undefined;
    const repeats = operations.map(({ kind }, index) => {
      if (!(kind in COVERED) || this.side[index] === NOWHERE) return false;
      const previous = last;
      last = handlers[this.side[index] ?? 0];
      return last === previous && covered.includes(kind) && this.main[index] !== NOWHERE;
    });
    return new Shortcuts(this.#graph, (index) => !repeats[index] && this.#isBarrier(index));
  });
}
