import type { Callee } from '../../contracts/callees.js';
import type { Invoke, Operand } from '../../flow/graph.js';
import type { Source } from '../../libraries/model.js';
import type { Tracker } from '../core/context.js';
import { lend } from './endings.js';
import type { Match } from '../core/matching.js';
import type { Reference, State } from '../core/state.js';

/** A call that is being run. */
export interface Site {
  readonly tracker: Tracker;
  readonly operation: Invoke;
  readonly callee: Callee;
  /** What the call's result leads to. It exists only if the call returns. */
  readonly results: Match[];
}

/** One way in which a call is given the value. */
export interface Given extends Match {
  readonly source: Source;
  readonly operand: Operand;
}

/** Makes the call's result a promise of work on the value. */
export function startWork(
  { tracker, operation, results }: Site,
  state: State,
  reference: Reference,
  rest: Match['rest'] = [],
): State {
  const { root, path, isUncertain } = reference;
  // A part outlasts the value, unless that owns it. An element that may be a view of it is one in `strict`.
  const isBound = !!reference.isReplaceable || (reference.role === 'view' && tracker.project.isStrict);
  if ((isUncertain || reference.role === 'part') && !(isBound && tracker.trace.borrowers.has(operation.node)))
    return state;
  results.push({ reference: { root, path, role: 'pending', loan: operation.node }, rest });
  return lend(state, operation.node);
}
