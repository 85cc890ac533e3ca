// Whether a store or a return lets a borrow outlive its loan.
import type { Promised } from '../../contracts/annotations.js';
import { follows } from '../../contracts/conventions.js';
import type { Operand } from '../../flow/graph.js';
import { argumentAround, classOfThis } from '../../utils/functions.js';
import { ANY, mayStartWith, type Path } from '../../utils/paths.js';
import { descendants, isAccess, unwrap } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Tracker } from '../core/context.js';
import type { Match } from '../core/matching.js';
import { isOnLoan } from '../core/origin.js';
import { isAlive, isExceptional, needsLender, outlives, OVER, type Reference, type State } from '../core/state.js';

/** Whether the file checks a kept view for staleness, as in `this.view.buffer !== memory.buffer`. */
function isRevalidated(target: ts.Node): boolean {
  const name = target.getText();
  return descendants(classOfThis(target) ?? target.getSourceFile(), ts.isPropertyAccessExpression).some(
    (read) =>
      follows('revalidates', read.name.text) &&
      unwrap(read.expression).getText() === name &&
      !isAccess(read.parent) &&
      !ts.isCallOrNewExpression(read.parent),
  );
}

/** The contract that a routine's result has at a path. */
export function promiseAt({ project, body }: Tracker, rest: Path): Promised | undefined {
  const isHere = ({ path }: Promised): boolean => path.length === rest.length && mayStartWith(rest, path);
  return project.contracts.annotations.ofReturn(body.graph.routine).find(isHere);
}

/** Whether the caller of a callback keeps each result while it calls again, as `map` does. */
function isGathered({ project, body }: Tracker): boolean {
  const around = argumentAround(body.graph.routine);
  return !!around && project.contracts.calls.callbackAt(around.call, around.position)?.result === 'element';
}

/** Whether returning this lets a loan escape. A named function that returns the borrow itself only passes it back. */
function escapesByReturn(tracker: Tracker, { reference: { role, isReplaceable }, rest }: Match): boolean {
  const { origin, body, project } = tracker;
  const declared = project.contracts.annotations.ofReturn(body.graph.routine);
  const allowsBorrow = ({ mode, lenders }: Promised): boolean => (mode === 'Owned' ? !!lenders : mode !== 'Shared');
  if (origin.source && outlives(origin.source) && isGathered(tracker)) return true;
  if (
    role === 'pending' ||
    declared.some(allowsBorrow) ||
    (isReplaceable && promiseAt(tracker, rest)?.mode === 'Owned')
  )
    return false;
  if (origin.lender) return role !== 'part';
  return declared.length > 0 || rest.length > 0 || role === 'holder' || role === 'closure' || role === 'owner';
}

/** Reports a result that depends on an input which its contract does not name. */
export function checkLenders({ origin, body, project, trace }: Tracker, { node }: Operand, { rest }: Match): void {
  const { root } = origin.place;
  const isInput = origin.index === 0 && !origin.role && (root.kind === 'this' || root.kind === 'parameter');
  if (!isInput || !origin.isAnnotated || origin.place.path.length || !(isOnLoan(origin) || origin.tenure === 'unknown'))
    return;
  const source = root.kind === 'this' ? 'this' : body.graph.parameters.indexOf(root);
  const promises = project.contracts.annotations
    .ofReturn(body.graph.routine)
    .filter(({ path }) => mayStartWith(rest, path));
  const broken = promises.findLast(({ lenders }) => lenders);
  if (broken?.lenders?.includes(source) === false && (broken.mode !== 'Owned' || isOnLoan(origin)))
    trace.findings.push({ kind: 'wrong-lender', at: node, subject: origin.place.node, other: broken.node ?? node });
}

/** Whether a class that is tagged `@view` keeps what its constructor is lent. */
function isKeptByView({ project, body, origin }: Tracker, { root, node }: Operand): boolean {
  const type = root.kind === 'this' ? classOfThis(node) : undefined;
  const isItsOwn = body.graph.routine === type || origin.place.root.kind === 'this';
  return !!type && isItsOwn && project.contracts.annotations.isView(type);
}

export function checkLoan(tracker: Tracker, state: State, target: Operand, match: Match, isOuter: boolean): State {
  const { origin, trace } = tracker;
  const { node, root, path } = target;
  const isTemporary = origin.tenure === 'temporary';
  const isReturn = root.kind === 'result';
  const isCollected = isTemporary && root.kind === 'local' && path.includes(ANY);
  if (isReturn ? !escapesByReturn(tracker, match) : !isOuter && !isCollected) return state;
  if (isKeptByView(tracker, target) || (isTemporary && !origin.isAnnotated && (isReturn || isRevalidated(node))))
    return state;
  // A shallow copy of a list is what most code means by a copy.
  if (match.reference.isCopied && match.rest.length && !tracker.project.isStrict) return state;
  const kind = isTemporary ? 'stored-temporary' : isReturn ? 'returned-borrow' : 'stored-borrow';
  trace.findings.push({ kind, at: node, subject: origin.place.node, other: origin.lender?.call ?? origin.place.node });
  return isCollected ? OVER : state;
}

/** `strict` does not count on other code to drop a borrow of an annotated value. */
export function staysKept({ project, origin }: Tracker, reference: Reference): boolean {
  return project.isStrict && !!origin.isAnnotated && needsLender(reference);
}

/** In `strict`, whoever keeps a borrow after the routine is taken to use it, so its lender must be as it was. */
export function checkKeptBorrows(tracker: Tracker, state: State): void {
  const { project, origin, trace } = tracker;
  if (!project.isStrict || !origin.isAnnotated || isOnLoan(origin) || isExceptional(state.departure)) return;
  const returned = state.references.find(
    ({ root, role, path }) => root.kind === 'result' && role === 'self' && promiseAt(tracker, path)?.mode === 'Owned',
  );
  for (const reference of state.references) {
    const { since, ended } = reference;
    const cause =
      ended?.node ?? (isAlive(state) ? (reference.root.kind === 'result' ? undefined : returned?.since) : state.cause);
    if (!since || !cause || !outlives(reference) || !needsLender(reference)) continue;
    trace.findings.push(
      ended?.by === 'write' || ended?.by === 'read'
        ? {
            kind: ended.by === 'read' ? 'read-while-lent' : 'write-while-borrowed',
            at: cause,
            subject: cause,
            other: since,
          }
        : { kind: 'outlives-release', at: since, subject: origin.place.node, other: cause },
    );
  }
}
