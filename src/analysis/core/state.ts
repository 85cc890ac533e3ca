// The analysis follows one value at a time. A state says which places lead to that value, and what
// has become of it, on one set of paths.
import { placeKey } from '../../flow/facts.js';
import type { Place } from '../../flow/graph.js';
import type { ts } from '../../utils/typescript.js';
import type { Region } from './region.js';
import type { Role } from './role.js';
import type { Summary } from './summary.js';

/** How a closure has the value. */
export interface Capture {
  readonly node: ts.Node;
  readonly summary: Summary;
  readonly captured: Role;
  /** The place that it reaches an annotated value through. It may do something else through each. */
  readonly route?: string | undefined;
}

export interface Reference extends Place {
  readonly role: Role;
  /** The place may hold something else instead, such as another element. */
  readonly isUncertain?: boolean | undefined;
  /** For a view, whether it may write. A lease that says so, either way, is a borrow too, and a holder has one. */
  readonly isMutable?: boolean | undefined;
  /** The region of the value that it was read out of or lent by, if that is not all of it. */
  readonly region?: Region | undefined;
  /** A part that is declared `Owned`, which whoever may write to the value may replace. */
  readonly isReplaceable?: boolean | undefined;
  /** A part that is plain data, and has gone into a new collection. */
  readonly isCopied?: boolean | undefined;
  /** A part that stands for every element of its collection, as in a copy of that. */
  readonly isEach?: boolean | undefined;
  /** For a part, the loop or the call that gives each element in turn. */
  readonly loop?: ts.Node | undefined;
  /** The assignment or return that put it here. */
  readonly since?: ts.Node | undefined;
  /** The call that started the work that it stands for. */
  readonly loan?: ts.Node | undefined;
  /** What calling it does, if it is a function written in this routine. */
  readonly closure?: Capture | undefined;
  /** Set when this place alone may no longer be used. */
  readonly ended?: { readonly by: 'move' | 'release' | 'write' | 'read'; readonly node: ts.Node } | undefined;
}

export type Status =
  | 'held'
  /** Someone else will release it. It is still usable. */
  | 'handed'
  | 'released'
  | 'moved'
  /** Its contents are used up. */
  | 'consumed'
  /** A temporary whose time is over. */
  | 'expired';

export interface Departure {
  readonly by: 'return' | 'break' | 'continue' | 'throw' | 'call' | 'await' | 'yield';
  readonly node: ts.Node;
}

/** A part of the value that has been released or moved, with nothing yet in its place. */
export interface Vacancy {
  readonly node: ts.Node;
  readonly by: 'move' | 'release';
  readonly region: Region;
  /** The loop or the call that has done so to every element. */
  readonly sweep?: ts.Node | undefined;
}

export interface State {
  readonly references: readonly Reference[];
  readonly status: Status;
  /** What gave it its status. */
  readonly cause?: ts.Node | undefined;
  /** The `using` declaration that will release it. */
  readonly scope?: ts.Node | undefined;
  /** The calls whose work on it has not been awaited. */
  readonly loans: readonly ts.Node[];
  /** The calls that have each added a duty to release it, which is still open. */
  readonly counts?: readonly ts.Node[] | undefined;
  /** The open counts of its parts and views, each of which is known by its role and region. */
  readonly innerCounts?: readonly { readonly key: string; readonly call: ts.Node }[] | undefined;
  readonly vacancy?: Vacancy | undefined;
  /** The last callee out of sight that may have taken it. */
  readonly doubt?: ts.Node | undefined;
  /** The assignment that overwrote a place which held it. */
  readonly overwrite?: ts.Node | undefined;
  /** How this path left the straight way. States that differ only in the node are one. */
  readonly departure?: Departure | undefined;
  /** It is still inside a promise, which may reject instead. */
  readonly isPromised?: boolean | undefined;
  /** The routine has been suspended since it began. */
  readonly isLate?: boolean | undefined;
  /** It has not been started, and so holds nothing yet. */
  readonly isIdle?: boolean | undefined;
  /** The path has asked whether it is still open. */
  readonly isInspected?: boolean | undefined;
  /** A callee has put it inside another object. */
  readonly isWrapped?: boolean | undefined;
  /** A callback will release it, but only if a promise settles this way. */
  readonly coveredIf?: 'fulfilled' | 'rejected' | undefined;
}

/** Ends a path: after a report, one cause must not give another. */
export const OVER: State = { references: [], status: 'handed', loans: [] };

export function isAlive({ status }: State): boolean {
  return status === 'held' || status === 'handed';
}

export function isExceptional(departure: Departure | undefined): boolean {
  return departure !== undefined && !['return', 'break', 'continue'].includes(departure.by);
}

function at(node: ts.Node | undefined): string {
  return node ? `${String(node.pos)}-${String(node.end)}` : '';
}

function flags(...values: (boolean | undefined)[]): string {
  return values.map((value) => (value ? '1' : '0')).join('');
}

export function keyOfReference(reference: Reference): string {
  const { role, isUncertain, isMutable, isReplaceable, isCopied, region, since, loan, closure, ended } = reference;
  const marks = flags(isUncertain, isMutable, isReplaceable, isCopied, reference.isEach, !!reference.loop);
  return `${placeKey(reference)} ${role}${marks}${region?.join('.') ?? ''}${at(since)},${at(loan)},${at(closure?.node)}${closure?.route ?? ''},${at(ended?.node)}`;
}

export function keyOfState(state: State): string {
  const { references, status, cause, scope, loans, doubt, overwrite, departure } = state;
  const nodes = [cause, scope, doubt, overwrite, state.vacancy?.node, ...loans, undefined, ...(state.counts ?? [])]
    .map(at)
    .join();
  const marks = flags(state.isPromised, state.isLate, state.isInspected, state.isWrapped, state.isIdle);
  return `${status}${marks}${departure?.by ?? ''}${state.coveredIf ?? ''}${state.innerCounts?.map(({ call }) => at(call)).join() ?? ''}${nodes};${references.map(keyOfReference).sort().join(';')}`;
}

export function without(state: State, isGone: (reference: Reference) => boolean): State {
  return state.references.some(isGone)
    ? { ...state, references: state.references.filter((each) => !isGone(each)) }
    : state;
}

/** Ends the duty to release the value, and leaves it usable. */
export function handOn(state: State): State {
  return state.status === 'held' ? { ...state, status: 'handed', doubt: undefined, overwrite: undefined } : state;
}

/** Whether a place outlives the routine. */
export function outlives({ root, path }: Place): boolean {
  if (root.kind === 'outer' || root.kind === 'result') return true;
  return (root.kind === 'this' || root.kind === 'parameter') && path.length > 0;
}

/** Whether whoever has this can release the value. */
export function carriesDuty({ role, ended }: Reference): boolean {
  return !ended && (role === 'self' || role === 'owner' || role === 'releaser');
}

/** Whether a reference only depends on the value, and gives no share in it: whoever gets it is merely lent that. */
export function isDependant({ role }: Reference): boolean {
  return role === 'child' || role === 'part' || role === 'view' || role === 'cursor';
}

/** Whether a reference is of use only while the value lives. */
export function isBorrow({ role }: Reference): boolean {
  return role === 'view' || role === 'lease';
}

/** Whether a reference is a borrow, or is known to need one. */
export function needsLender(reference: Reference): boolean {
  const { role, closure, isMutable } = reference;
  const holdsBorrow = (role === 'holder' || closure?.captured === 'lease') && isMutable !== undefined;
  return isBorrow(reference) || closure?.captured === 'view' || holdsBorrow;
}

/** What keeps the thing that a reference stands for. */
export function holderOf({ root, path, role, isMutable = false, region }: Reference): Reference {
  return role === 'view' ? { root, path, role: 'holder', isMutable, region } : { root, path, role: 'holder' };
}

/** Notes how a path leaves the straight way. An exception stays the reason, whatever its handler then does. */
export function depart(state: State, by: Departure['by'], node: ts.Node): State {
  return state === OVER || isExceptional(state.departure) ? state : { ...state, departure: { by, node } };
}
