// Putting the value somewhere: in a variable, a field, a collection or the routine's result.
import type { Mode } from '../../contracts/written-types.js';
import type { Operand, Place, Variable } from '../../flow/graph.js';
import { ANY, isElementKey, startsWith } from '../../utils/paths.js';
import { isAssignment, isCall, outermost, unwrapAwaited } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Tracker } from '../core/context.js';
import type { Match } from '../core/matching.js';
import { isOnLoan } from '../core/origin.js';
import {
  carriesDuty,
  handOn,
  isBorrow,
  keyOfReference,
  needsLender,
  outlives,
  OVER,
  without,
  type Reference,
  type State,
} from '../core/state.js';
import { reachOf } from './confinement.js';
import { giveUpCount, hasCount } from './counts.js';
import { claim, giveAway, settle } from './endings.js';
import { checkLenders, checkLoan } from './escapes.js';
import { fail, use, write } from './uses.js';
import { detached } from './vacancies.js';

/** Deeper than this, a place is known only to hold the value somewhere. That bounds the states of a loop that nests. */
const MAX_PATH = 3;

/** Adds a reference at `rest` inside a place, with no checks. */
export function refer(state: State, { root, path }: Place, { reference, rest }: Match, since?: ts.Node): State {
  if (state === OVER) return state;
  const full = rest.length ? [...path, ...rest] : path;
  const added: Reference =
    full.length > MAX_PATH
      ? { root, path: full.slice(0, 1), role: 'holder', since }
      : {
          ...reference,
          root,
          path: full,
          since,
          ended: needsLender(reference) ? reference.ended : undefined,
          isUncertain: reference.isUncertain,
        };
  const key = keyOfReference(added);
  const kept = full.length > MAX_PATH && carriesDuty(reference) ? handOn(state) : state;
  return kept.references.some((each) => keyOfReference(each) === key)
    ? kept
    : { ...kept, references: [...kept.references, added] };
}

/** Forgets what a place held. `node` is the assignment, if a report may blame it. */
export function overwrite(state: State, place: Place, node?: ts.Node): State {
  const isGone = (each: Reference): boolean => each.root === place.root && startsWith(each.path, place.path);
  return drop(state, isGone, node);
}

export function drop(state: State, isGone: (reference: Reference) => boolean, node: ts.Node | undefined): State {
  const isLoss = node && state.status === 'held' && state.references.some((each) => isGone(each) && carriesDuty(each));
  return without(isLoss ? { ...state, overwrite: node } : state, isGone);
}

/** Drops the elements of a collection. What has been looked up and released is not lost. */
export function clearElements(state: State, { root, path }: Operand, node: ts.Node): State {
  return drop(
    state,
    (each) => each.root === root && startsWith(each.path, path) && isElementKey(each.path[path.length]),
    node,
  );
}

/** Whether the value has an owner that something names, which can keep it alive and release it. */
function isUnnamed({ origin }: Tracker, state: State): boolean {
  // A variable that is never read again has dropped out of the state, but still names the owner.
  const { parent } = outermost(origin.place.node);
  if (
    origin.tenure !== 'owned' ||
    state.status !== 'held' ||
    !origin.index ||
    ts.isVariableDeclaration(parent) ||
    isAssignment(parent)
  )
    return false;
  return !state.references.some((each) => carriesDuty(each) && each.root.kind !== 'temporary');
}

/** Moves the value into a place that is declared to own it, which ends every other name for it. */
export function moveInto(tracker: Tracker, before: State, reference: Reference, node: ts.Node): State {
  const state = use(tracker, claim(tracker, before, reference, node, true), reference, node);
  if (state === OVER || reference.role !== 'self' || reference.isUncertain) return state;
  tracker.trace.note('move', node);
  const ended = { by: 'move', node } as const;
  const isLeft = (each: Reference): boolean =>
    each.root.kind !== 'temporary' && !each.ended && !each.path.some(isElementKey);
  return { ...state, references: state.references.map((each) => (isLeft(each) ? { ...each, ended } : each)) };
}

/** Whether a variable names plain data that the routine was given to own. A resource looks after what is put in it. */
function isOwnedRecord({ project }: Tracker, { binding, isReassigned }: Variable): boolean {
  const { annotations, resources } = project.contracts;
  if (typeof binding !== 'object' || isReassigned || !ts.isVariableDeclaration(binding.parent)) return false;
  const { initializer } = binding.parent;
  const call = initializer && unwrapAwaited(initializer);
  const isGiven =
    !!call && isCall(call) && annotations.ofCallResult(call).some(({ mode, path }) => mode === 'Owned' && !path.length);
  return isGiven && !resources.at(binding);
}

export interface Store {
  readonly target: Operand;
  /** The contract that the target is declared with. */
  readonly mode?: Mode | undefined;
  /** What names the value on its way in. */
  readonly source: ts.Node;
  /** Whether the target is being declared, so that it cannot be outside the value's scope. */
  readonly isDeclaration?: boolean;
  /** Whether the object in the target takes the value in, and is not replaced. */
  readonly isHeld?: boolean;
}

export function store(
  tracker: Tracker,
  before: State,
  { target, mode, source, isDeclaration, isHeld }: Store,
  given: Match,
): State {
  const { origin, body, index } = tracker;
  const { root, node } = target;
  if (given.reference.role === 'lock' && (outlives(target) || target.path.length)) return OVER;
  let [state, match] = [before, given];
  const isWhole = !match.rest.length;
  const takesCount = mode === 'Owned' || (!mode && root.kind !== 'result' && outlives(target));
  if (takesCount && hasCount(state, match)) return giveUpCount(state, match.reference);
  if (mode === 'Owned') state = moveInto(tracker, state, match.reference, source);
  if (mode === 'Owned' && match.reference.role === 'part') match = { ...match, reference: detached(match.reference) };
  const isLent = (mode === 'Borrowed' || mode === 'BorrowedMut') && isWhole && !target.path.length;
  if (isLent && root.kind === 'local' && match.reference.role !== 'view') {
    if (mode === 'BorrowedMut') state = write(tracker, state, match.reference, source);
    match = { reference: { ...match.reference, role: 'view', isMutable: mode === 'BorrowedMut' }, rest: match.rest };
  }
  if (state === OVER) return state;
  if (root.kind === 'temporary' && !target.path.length) return refer(state, target, match);

  const isKept = root.kind !== 'temporary' && root.kind !== 'result';
  // A place that is declared not to own the value cannot take the duty from an owner. A module's variable keeps it for good.
  const isDisowned = !!mode && mode !== 'Owned' && !!origin.isAnnotated && !!origin.duty && root.kind !== 'outer';
  if (isDisowned && match.reference.role === 'self')
    match = { ...match, reference: { ...match.reference, role: 'holder' } };
  const { reference } = match;
  if (root.kind === 'result') checkLenders(tracker, target, match);
  if (isBorrow(reference) && isKept && isUnnamed(tracker, state)) {
    return fail(tracker, { kind: 'unnamed-owner', at: node, subject: origin.place.node, other: origin.place.node });
  }
  const isIntoObject = isHeld === true || (target.path.length > 0 && !isDeclaration);
  const isLocal = root.kind === 'local' || root.kind === 'temporary';
  const reach = isIntoObject ? (isLocal ? reachOf(body, root, index) : 'outer') : undefined;
  if (isIntoObject && reference.isUncertain && !(origin.isAnnotated && isBorrow(reference)))
    tracker.trace.picks.push(node);
  if (root.kind === 'local' && target.path.includes(ANY)) tracker.trace.list = root;
  const isOuter = outlives(target) || reach === 'outer';
  if (isOnLoan(origin) && !(mode === 'Owned' && reference.isReplaceable)) {
    state = checkLoan(tracker, state, target, match, isOuter);
    if (isOuter && root.kind !== 'result') return settle(state, reference);
  }
  const isOwnObject = reach === 'fresh' || (mode === 'Owned' && isOwnedRecord(tracker, root));
  const isOutOfSight = root === body.graph.elsewhere || (isLocal && !isHeld && reach !== undefined && !isOwnObject);
  if (isOutOfSight || (mode === 'Shared' && isKept && !isDisowned)) {
    state = giveAway(tracker, state, reference, node);
  }
  return refer(state, target, match, root.kind === 'temporary' || (isDeclaration && !isOuter) ? undefined : node);
}
