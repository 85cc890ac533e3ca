// Follows one value from its origin down every path of a routine.
import type { Operation } from '../../flow/graph.js';
import type { Analysis, Step } from '../../flow/solver.js';
import type { Budget } from '../../utils/budget.js';
import { ANY } from '../../utils/paths.js';
import type { Body, Tracker } from '../core/context.js';
import type { Origin } from '../core/origin.js';
import { carriesDuty, keyOfState, OVER, without, type State } from '../core/state.js';
import { Trace } from '../core/trace.js';
import { mayBeRevived } from './call.js';
import { refer } from './stores.js';
import { transfer } from './transfer.js';

/** Sees each state that an operation is run in. */
export type Observer = (index: number, state: State) => void;

function firstState(tracker: Tracker): State | undefined {
  const { place, role = 'self', isPromised, isRead, index, collector, startedBy, releasedAt } = tracker.origin;
  const reference = { root: place.root, path: place.path, role };
  const state: State = { references: [reference], status: 'held', loans: [], isPromised, isIdle: !!startedBy };
  if (tracker.origin.isEndedBy) return { ...state, references: [] };
  if (releasedAt) return { ...state, status: 'released', cause: releasedAt };
  if (collector) return refer(state, collector, { reference, rest: [ANY] }, place.node);
  const operation = tracker.body.graph.operations[index];
  if (!isRead || !operation) return state;
  const { main } = transfer(tracker, state, operation);
  return main && without(main, (each) => each.root === place.root && each.path === place.path);
}

/** Operations that do nothing to a state that they do not name. */
const NEUTRAL = new Set<Operation['kind']>(['assign', 'branch', 'goto', 'advance', 'dispose']);

function analysisOf(tracker: Tracker, observe?: Observer): Analysis<State> {
  const { body, origin, trace } = tracker;
  const isSummary = origin.role !== undefined;
  const result = { root: body.graph.result, path: [] };

  /** A path is dropped once nothing more can be learned from it. */
  const keep = (state: State | undefined): State | undefined => {
    if (!state || state === OVER) return undefined;
    const isAwaited =
      isSummary ||
      trace.lendings.length > 0 ||
      state.loans.length > 0 ||
      !!state.counts?.length ||
      !!state.innerCounts?.length ||
      !!state.vacancy ||
      (state.status === 'held' && origin.duty);
    return state.references.length || isAwaited ? state : undefined;
  };

  const step = (operation: Operation, index: number, arrived: State, isMentioned: boolean): Step<State> => {
    tracker.index = index;
    const state = without(arrived, ({ root }) => root.liveUntil < index);
    observe?.(index, state);
    if (
      index === origin.index &&
      state.status === 'held' &&
      !state.references.some(carriesDuty) &&
      origin.duty &&
      !origin.isEndedBy
    ) {
      trace.ends.push({ state, exit: undefined });
      return { main: undefined };
    }
    if (!keep(state)) return { main: undefined };
    if (origin.isEndedBy?.(operation)) {
      trace.releases.push({ node: operation.node, state, isUncertain: false });
      return { main: undefined };
    }
    if (!isMentioned && NEUTRAL.has(operation.kind)) return { main: state, side: state };
    const { main, side } = transfer(tracker, state, operation);
    return { main: keep(main), side: keep(side) };
  };

  const nextMention = (state: State, index: number): number => {
    if (mayBeRevived(state) || origin.isEndedBy) return index;
    let first = origin.index >= index ? origin.index : Infinity;
    if (origin.duty) first = Math.min(first, body.mentions.next(result, index));
    if (origin.source) first = Math.min(first, body.mentions.next(origin.source, index));
    for (const reference of state.references) first = Math.min(first, body.mentions.next(reference, index));
    return first;
  };

  return { keyOf: keyOfState, costOf: ({ references }) => Math.max(1, references.length), nextMention, step };
}

export function track(body: Body, origin: Origin, budget?: Budget, observe?: Observer): Trace {
  const newTracker = (): Tracker => ({ project: body.project, body, origin, trace: new Trace(), index: origin.index });
  const tracker = newTracker();
  const solver = body.solver();
  const state = solver.isReachable(origin.index) ? firstState(tracker) : undefined;
  if (state && state !== OVER)
    solver.solve(origin.index, state, analysisOf(tracker, observe), () => analysisOf(newTracker()), budget);
  return tracker.trace;
}
