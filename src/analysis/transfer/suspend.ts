// `await` and `yield`: other code runs meanwhile, and the routine may never be resumed.
import type { Suspend } from '../../flow/graph.js';
import type { Step } from '../../flow/solver.js';
import { ANY } from '../../utils/paths.js';
import { isCall, outermost } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Tracker } from '../core/context.js';
import { matchesOf, type Match } from '../core/matching.js';
import { carriesDuty, depart, handOn, isAlive, OVER, without, type State } from '../core/state.js';
import { applyFate } from './apply-summary.js';
import { awaitWork, giveAway, lend, move, settle } from './endings.js';
import { staysKept } from './escapes.js';
import { isCredibleFailure } from './failures.js';
import { overwrite, refer } from './stores.js';
import { read } from './uses.js';

function yieldValue(tracker: Tracker, state: State, { reference, rest }: Match, node: ts.Node): State {
  const declared = tracker.project.contracts.annotations.ofReturn(tracker.body.graph.routine);
  // `yield*` runs a generator to its end.
  if (reference.role === 'closure' && ts.isYieldExpression(outermost(node).parent) && isCall(node)) return state;
  const isMove = declared.some(({ mode, path }) => mode === 'Owned' && path.join() === [ANY, ...rest].join());
  return isMove ? move(tracker, state, reference, node, 'moved') : giveAway(tracker, state, reference, node);
}

/** Once its promise has been awaited, a callback of `then` or its like has run. */
function afterCallback(tracker: Tracker, state: State, { reference, rest }: Match): State {
  const { role, closure } = reference;
  if (role !== 'pending' || !closure || rest.length || state === OVER) return state;
  const captured = { ...reference, role: closure.captured, closure: undefined };
  const rested = without(state, (each) => each.closure === closure);
  const after = applyFate(tracker, rested, { summary: closure.summary, reference: captured, isComplete: true });
  return closure.summary.lingers ? lend(after, closure.node) : after;
}

/** The state in which the routine goes on. */
function resume(tracker: Tracker, before: State, node: ts.Node, isDelivered: boolean): State {
  const { origin } = tracker;
  const isLate = origin.role !== undefined || origin.lender !== undefined;
  const isSame = isLate === (before.isLate ?? false) && !isDelivered;
  const state: State = isSame ? before : { ...before, isLate, isPromised: before.isPromised && !isDelivered };
  // A field or an outer variable may have been given something new.
  if (!isAlive(state))
    return without(state, (each) => {
      const { root, path } = each;
      const mayChange = root.kind === 'outer' || root.isAssignedByClosure || (path.length > 0 && root.kind !== 'local');
      return mayChange && !staysKept(tracker, each);
    });
  return origin.tenure === 'temporary' && !isDelivered ? { ...state, status: 'expired', cause: node } : state;
}

export function transferSuspend(tracker: Tracker, before: State, operation: Suspend): Step<State> {
  const { kind, node, source, target } = operation;
  let state = source ? read(tracker, before, source) : before;
  const matches = source ? matchesOf(tracker, state, source) : [];
  const isDelivered = state.isPromised === true && matches.some(({ reference }) => carriesDuty(reference));

  const results: Match[] = [];
  for (const match of matches) {
    const { reference, rest } = match;
    if (kind === 'yield') state = yieldValue(tracker, state, match, source?.node ?? node);
    else if (reference.role !== 'pending' || rest.length) results.push(match);
    else {
      tracker.trace.note('lateUse', reference.loan ?? node);
      state = settle(awaitWork(tracker, state, reference), reference);
    }
  }
  if (state === OVER) return { main: undefined };
  state = resume(tracker, state, node, isDelivered);
  if (isDelivered && tracker.origin.resource?.settlesAtEnd) state = handOn(state);
  const settled = matches.reduce((each, match) => afterCallback(tracker, each, match), state);
  const main = results.reduce((each, match) => refer(each, target, match), overwrite(settled, target));
  // A promise that rejects never had the value.
  return {
    main,
    side: isDelivered || !isCredibleFailure(tracker, state, node) ? undefined : depart(state, kind, node),
  };
}
