// Releases, moves and hand-overs, and the loans that must be over before them.
import type { Finality } from '../../contracts/resource.js';
import { ANY, HERE } from '../../utils/paths.js';
import { isCall, isInFinally, lastName } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Tracker } from '../core/context.js';
import { isForeign, isOnLoan, isStatedOwner } from '../core/origin.js';
import { isVague, overlap } from '../core/region.js';
import {
  carriesDuty,
  handOn,
  isAlive,
  isDependant,
  isExceptional,
  outlives,
  OVER,
  without,
  type Reference,
  type State,
  type Vacancy,
} from '../core/state.js';
import { giveUpCount, hasCount } from './counts.js';
import { endsWithWhole, fail, use } from './uses.js';
import { endOfVacancy, vacancyAt, vacate } from './vacancies.js';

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

/** In `strict`, an annotated value that something has taken over must be taken out of that before it is moved. */
function isInStore({ project, origin }: Tracker, { status, references }: State, { role }: Reference): boolean {
  const isOwner = (each: Reference): boolean =>
    each.role === 'owner' && !each.isUncertain && each.root.kind === 'local';
  return project.isStrict && !!origin.isAnnotated && role === 'self' && status === 'handed' && references.some(isOwner);
}

/** Whether a reference is a part that a routine was given alone, of which only its caller knows more. */
function isGivenPart({ origin }: Tracker, { role, region }: Reference): boolean {
  return role === 'part' && origin.role === 'part' && !region;
}

/** Reports the work on a region that is still pending when that is released or moved. */
function checkWorkOn({ trace }: Tracker, { loans, departure }: State, { node, by, region }: Vacancy): void {
  for (const loan of isExceptional(departure) ? [] : loans) {
    const lent = trace.borrowers.get(loan)?.region;
    const subject = by === 'move' ? node : node.parent;
    if (lent && lent.length >= region.length && overlap(lent, region))
      trace.findings.push({ kind: 'pending-work', at: loan, subject: node, other: subject });
  }
}

/** Ends the value, or a part of it, that the routine has the right to end. */
function endInPlace(tracker: Tracker, state: State, reference: Reference, ending: Vacancy): State {
  const isPart = reference.role === 'part' && (!!reference.isReplaceable || isGivenPart(tracker, reference));
  if (state === OVER || (!isPart && reference.role !== 'self') || isVague(reference.region)) return state;
  const fault = endOfVacancy(tracker, state, ending);
  if (fault) return fail(tracker, fault);
  if (!isPart) return state;
  const { node } = ending;
  if (state.status === 'released' && tracker.project.isStrict && endsWithWhole(tracker, state, reference, node))
    return fail(tracker, { kind: 'second-release', at: node, subject: node, other: state.cause ?? node });
  checkWorkOn(tracker, state, ending);
  return vacate(tracker, state, ending);
}

/** Reports an attempt to release or move what belongs to someone else, or is no longer there. */
export function claim(
  tracker: Tracker,
  state: State,
  reference: Reference,
  node: ts.Node,
  isMove: boolean,
  ending = vacancyAt(reference, node, isMove ? 'move' : 'release'),
): State {
  const isScoped = isMove && state.scope && reference.role === 'self' && state.status !== 'released';
  const tenure =
    tenureAgainst(tracker, reference) ??
    (isScoped ? 'scoped' : isMove && isInStore(tracker, state, reference) ? 'kept' : undefined);
  if (reference.role === 'part' && reference.isReplaceable) tracker.trace.noteEndOfPart(reference, node);
  else if (
    reference.role === 'part' ? !isGivenPart(tracker, reference) : reference.role === 'view' && !reference.isReplaceable
  )
    tracker.trace.note(isMove ? 'partMove' : 'partRelease', node);
  if (!tenure) return endInPlace(tracker, state, reference, ending);
  if (state === OVER || (!isMove && tracker.origin.mayRelease)) return state;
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

/** A collection may have lost an element by the time that it is next read. `strict` does not count on that for a borrow. */
function mayBeGone({ project, origin }: Tracker, reference: Reference): boolean {
  return reference.path.includes(ANY) && !(project.isStrict && origin.isAnnotated && isDependant(reference));
}

/** Reports the work that an annotation has lent the value to, and in `strict` any work on an annotated one. */
export function checkWorkAtMove({ project, origin, trace }: Tracker, { loans, departure }: State, node: ts.Node): void {
  for (const loan of isExceptional(departure) ? [] : loans)
    if (trace.borrowers.has(loan) || (project.isStrict && origin.isAnnotated))
      trace.findings.push({ kind: 'pending-work', at: loan, subject: node, other: node });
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
  if (hasCount(before, { reference, rest: HERE })) return giveUpCount(before, reference);
  const allowed = status === 'moved' ? claim(tracker, before, reference, node, true) : before;
  const state = use(tracker, allowed, reference, node);
  if (state === OVER) return state;
  if (reference.role !== 'self' || reference.isUncertain) return giveAway(tracker, state, reference, node);
  tracker.trace.note('move', node);
  checkWorkAtMove(tracker, state, node);
  const moved: State = { ...state, status, cause: node, doubt: undefined, overwrite: undefined, scope: undefined };
  return without(moved, (each) => mayBeGone(tracker, each));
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

/** Whether any two releases of an annotated value are the same one, be they by a helper or by its scope. Only `strict` asks. */
function hasOneRelease({ project, origin: { isAnnotated, resource } }: Tracker): boolean {
  const finalities = project.isStrict && isAnnotated ? [...(resource?.releases.values() ?? [])] : [];
  return finalities.filter((each) => each === 'final').length === 1;
}

function releaseAgain(tracker: Tracker, state: State, { node, method, finality }: Release): State {
  const { cause } = state;
  const call = cause?.parent.parent;
  const isSame = method !== undefined && !!call && isCall(call) && lastName(call.expression) === method;
  const isFault = tracker.origin.resource?.releaseOnce === true || (tracker.project.isStrict && isSame);
  const isRepeat = finality === 'final' && cause !== node && hasOneRelease(tracker);
  if (!cause || !(isRepeat || (isFault && !ts.isVariableDeclaration(node)))) return state;
  return fail(tracker, { kind: 'second-release', at: node, subject: node, other: cause });
}

export function release(tracker: Tracker, before: State, reference: Reference, how: Release): State {
  const { node, finality } = how;
  if (hasCount(before, { reference, rest: HERE })) return giveUpCount(before, reference);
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

  return without(
    released,
    (each) => (mayBeGone(tracker, each) && scope !== node) || (each.root.kind === 'result' && each.role !== 'self'),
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
