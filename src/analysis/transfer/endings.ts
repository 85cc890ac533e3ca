// Releases, moves and hand-overs, and the loans that must be over before them.
import type { Finality } from '../../contracts/resource.js';
import { ANY, HERE } from '../../utils/paths.js';
import { isCall, isInFinally, lastName } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Tracker } from '../core/context.js';
import { isForeign, isOnLoan, isStatedOwner } from '../core/origin.js';
import {
  carriesDuty,
  handOn,
  isAlive,
  isExceptional,
  outlives,
  OVER,
  without,
  type Reference,
  type State,
} from '../core/state.js';
import { giveUpCount, hasCount } from './counts.js';
import { fail, use } from './uses.js';

/** More unawaited calls than this would multiply the states and tell nothing new. */
const MAX_LOANS = 3;

export function lend(state: State, call: ts.Node): State {
  const isWorthKeeping = state !== OVER && state.loans.length < MAX_LOANS && !state.loans.includes(call);
  return isWorthKeeping ? { ...state, loans: [...state.loans, call] } : state;
}

/** Ends the loan that a promise or a timer stands for. */
export function settle(state: State, { loan }: Reference): State {
  if (!loan || state === OVER) return state;
  return without({ ...state, loans: state.loans.filter((each) => each !== loan) }, (each) => each.loan === loan);
}

/** Gives the value to a new owner, or to code that may be one. It stays usable. */
export function giveAway(tracker: Tracker, state: State, reference: Reference, node: ts.Node): State {
  const settled = settle(state, reference);
  if (!carriesDuty(reference) && reference.role !== 'closure' && reference.role !== 'holder') return settled;
  if (reference.role === 'releaser') tracker.trace.releases.push({ node, state, isUncertain: true });
  if (!carriesDuty(reference)) return doubt(tracker, settled, node);
  if (reference.isUncertain) tracker.trace.picks.push(node);
  tracker.trace.note('handOver', node);
  return handOn(settled);
}

/** Ends the duty where the value may be released, now or later. It stays usable. */
export function mayRelease({ trace }: Tracker, state: State, node: ts.Node): State {
  if (isAlive(state)) trace.releases.push({ node, state, isUncertain: true });
  return handOn(state);
}

/** Passes the value to a callee out of sight. Unless the routine goes on to release it, that callee is taken to own it. */
export function doubt({ project, origin, trace }: Tracker, state: State, node: ts.Node): State {
  if (state.status !== 'held' || project.isStrict || isStatedOwner(origin)) return state;
  const earlier = trace.doubts.get(node) ?? new Set();
  if (state.doubt) earlier.add(state.doubt);
  trace.doubts.set(node, earlier);
  return { ...state, doubt: node };
}

/** Why the routine may not release or move the value through this reference, if it may not. */
function tenureAgainst({ origin }: Tracker, { role, isReplaceable, isMutable }: Reference) {
  if (role === 'view') return isReplaceable && isMutable ? undefined : isForeign(origin) ? origin.tenure : 'lent';
  if (role === 'part' && isReplaceable)
    return isForeign(origin) && origin.tenure !== 'borrowedMut' && origin.tenure !== 'kept' ? origin.tenure : undefined;
  if (role === 'part') return isOnLoan(origin) ? origin.tenure : undefined;
  return role === 'self' && isForeign(origin) ? origin.tenure : undefined;
}

/** Reports an attempt to release or move what belongs to someone else. */
export function claim(tracker: Tracker, state: State, reference: Reference, node: ts.Node, isMove: boolean): State {
  const isScoped = isMove && state.scope && reference.role === 'self' && state.status !== 'released';
  const tenure = tenureAgainst(tracker, reference) ?? (isScoped ? 'scoped' : undefined);
  if (reference.role === 'part')
    tracker.trace.note(reference.isReplaceable ? 'write' : isMove ? 'partMove' : 'partRelease', node);
  if (!tenure || state === OVER || (!isMove && tracker.origin.mayRelease)) return state;
  const other = tenure === 'scoped' && state.scope ? state.scope : tracker.origin.place.node;
  tracker.trace.findings.push({
    kind: isMove ? 'move-of-borrow' : 'release-of-borrow',
    at: node,
    subject: node,
    other,
    tenure,
  });
  // The owner of a view's lender still has its duty.
  return reference.role === 'view' && !isForeign(tracker.origin) ? state : OVER;
}

export function move(
  tracker: Tracker,
  before: State,
  reference: Reference,
  node: ts.Node,
  status: 'moved' | 'consumed',
): State {
  if (before.status === 'consumed') {
    return fail(tracker, { kind: 'use-after-move', at: node, subject: node, other: before.cause ?? node });
  }
  if (hasCount(before, { reference, rest: HERE })) return giveUpCount(before);
  const allowed = status === 'moved' ? claim(tracker, before, reference, node, true) : before;
  const state = use(tracker, allowed, reference, node);
  if (state === OVER) return state;
  if (reference.role !== 'self' || reference.isUncertain) return giveAway(tracker, state, reference, node);
  tracker.trace.note('move', node);
  for (const loan of isExceptional(state.departure) ? [] : state.loans)
    if (tracker.trace.borrowers.has(loan))
      tracker.trace.findings.push({ kind: 'pending-work', at: loan, subject: node, other: node });
  const moved: State = { ...state, status, cause: node, doubt: undefined, overwrite: undefined, scope: undefined };
  return without(moved, ({ path }) => path.includes(ANY));
}

export interface Release {
  /** The receiver, the argument or the `using` declaration. */
  readonly node: ts.Node;
  readonly finality: Finality;
  readonly method?: string;
}

/** Reports what still depends on the value when it is released. */
function checkDependants(tracker: Tracker, state: State, { node, method }: Release): void {
  // A failure abandons the result and the work in hand.
  if (isExceptional(state.departure)) return;
  const { origin, trace } = tracker;
  const isScopeEnd = ts.isVariableDeclaration(node);
  const subject = isScopeEnd ? node : origin.place.node;
  const escaped = state.references.filter(
    (each) => outlives(each) && each.since && !each.isUncertain && each.role !== 'part',
  );
  for (const { root, role, since } of escaped) {
    if (!since || role === 'releaser' || !(isScopeEnd || root.kind === 'result')) continue;
    trace.findings.push({
      kind: role === 'pending' ? 'pending-work' : 'outlives-release',
      at: since,
      subject,
      other: node,
    });
  }
  // An asynchronous release usually waits for the work in hand, and so does a plain one on code with no annotations.
  const isAbrupt =
    isScopeEnd || ((origin.isAnnotated === true || isInFinally(node)) && !origin.resource?.isAsync(method ?? ''));
  for (const loan of state.loans) {
    trace.unfinished.add(loan);
    const isReported = escaped.some((each) => each.loan === loan);
    if (isAbrupt && !isReported) trace.findings.push({ kind: 'pending-work', at: loan, subject, other: node });
  }
}

function releaseAgain(tracker: Tracker, state: State, { node, method }: Release): State {
  const { cause } = state;
  const call = cause?.parent.parent;
  const isSame = method !== undefined && !!call && isCall(call) && lastName(call.expression) === method;
  const isFault = tracker.origin.resource?.releaseOnce === true || (tracker.project.isStrict && isSame);
  if (!isFault || !cause || ts.isVariableDeclaration(node)) return state;
  return fail(tracker, { kind: 'second-release', at: node, subject: node, other: cause });
}

export function release(tracker: Tracker, before: State, reference: Reference, how: Release): State {
  const { node, finality } = how;
  if (hasCount(before, { reference, rest: HERE })) return giveUpCount(before);
  if (reference.role === 'lease') return without(use(tracker, before, reference, node), (each) => each === reference);
  const state = claim(tracker, before, reference, node, false);
  if (state === OVER || !carriesDuty(reference)) return state;
  if (state.status === 'released')
    return reference.role === 'self' && !reference.isUncertain ? releaseAgain(tracker, state, how) : state;
  if (!isAlive(state)) return state;
  const isUncertain = reference.isUncertain === true;
  tracker.trace.releases.push({ node, state, isUncertain, isOfOwner: reference.role !== 'self' });
  if (isUncertain || finality === 'soft') return handOn(state);
  checkDependants(tracker, state, how);
  const scope = ts.isVariableDeclaration(node) ? node : state.scope;
  const released: State = {
    ...state,
    status: 'released',
    cause: node,
    scope,
    loans: [],
    doubt: undefined,
    overwrite: undefined,
  };
  // A collection may have lost the element by the time that it is next read.
  return without(
    released,
    (each) => (each.path.includes(ANY) && scope !== node) || (each.root.kind === 'result' && each.role !== 'self'),
  );
}

/** A routine that was lent the value must not leave work on it running, unless its caller can await that. */
export function checkLoansAtExit({ origin, trace }: Tracker, { loans, references, departure }: State): void {
  if (!isOnLoan(origin) || isExceptional(departure)) return;
  const { place, tenure, lender } = origin;
  for (const at of loans) {
    if (references.some((each) => each.loan === at && outlives(each) && !each.isUncertain)) continue;
    trace.findings.push({
      kind: tenure === 'temporary' ? 'stored-temporary' : 'stored-borrow',
      at,
      subject: place.node,
      other: lender?.call ?? place.node,
    });
  }
}

/** Work that is still wanted after a plain release was cut short by it. */
export function awaitWork(tracker: Tracker, state: State, { loan }: Reference): State {
  const { cause, status } = state;
  const { resource, place } = tracker.origin;
  if (
    status !== 'released' ||
    !loan ||
    !cause ||
    [...(resource?.releases.keys() ?? [])].some((each) => resource?.isAsync(each))
  )
    return state;
  return fail(tracker, { kind: 'pending-work', at: loan, subject: place.node, other: cause });
}
