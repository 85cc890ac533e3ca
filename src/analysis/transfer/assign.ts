// Assignments, declarations and returns.
import type { Mode } from '../../contracts/written-types.js';
import { isBareThis, type Assign, type Operand } from '../../flow/graph.js';
import { ANY, HERE, type Path } from '../../utils/paths.js';
import { isCall, unwrap } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Tracker } from '../core/context.js';
import { isDirect, matchesOf, narrowed, referencesIn, referencesOver, type Match } from '../core/matching.js';
import { isBorrow, type Reference, type State } from '../core/state.js';
import { showToCaptors } from './closures.js';
import { giveUpCount, hasCount } from './counts.js';
import { awaitWork, checkWorkAtMove, claim, giveAway, move } from './endings.js';
import { promiseAt } from './escapes.js';
import { clearElements, overwrite, refer, store } from './stores.js';
import { fail, read, use, write } from './uses.js';

/** `const b = a` moves what is declared or known to be owned, unless `using` has taken charge of it. */
function isRenamingOwned(
  { project, origin }: Tracker,
  state: State,
  { target, source }: Assign,
  { reference, rest }: Match,
): boolean {
  const isVariable = ({ root, path }: Operand): boolean => root.kind !== 'temporary' && !path.length;
  if (
    !source ||
    !isVariable(source) ||
    target.root.kind !== 'local' ||
    target.path.length ||
    source.root === target.root
  )
    return false;
  if (!origin.isAnnotated || state.scope || reference.role !== 'self' || rest.length) return false;
  return origin.tenure === 'owned' || project.contracts.annotations.ofPlace(source.node) === 'Owned';
}

/** The contract of the place that an assignment puts the value in. */
function modeOfTarget(tracker: Tracker, state: State, operation: Assign, match: Match): Mode | undefined {
  const { annotations } = tracker.project.contracts;
  const { target, source } = operation;
  const { rest } = match;
  if (target.root.kind === 'temporary' || !annotations.exist) return undefined;
  if (target.root.kind === 'result') return promiseAt(tracker, rest)?.mode;
  const declared = annotations.ofPlace(target.node);
  if (rest.length) {
    const inner = source?.root.kind === 'temporary' ? annotations.ofPlace(target.node, rest) : undefined;
    return inner ?? (declared === 'Owned' ? undefined : declared);
  }
  // A parameter property is one declaration: the parameter stays usable.
  if (declared === 'Owned' && source?.node === target.node && target.root.kind === 'this') return undefined;
  return declared ?? (isRenamingOwned(tracker, state, operation, match) ? 'Owned' : undefined);
}

/** A setter that takes or borrows its argument is a call. Its getter need not give that back. */
function callSetter(
  tracker: Tracker,
  state: State,
  { target, source = target }: Assign,
  mode: Mode,
  { reference }: Match,
): State | undefined {
  const { node } = source;
  const declaration = tracker.project.contracts.places.declarationOf(target.node);
  if (mode === 'Shared' || !declaration || !ts.isSetAccessor(declaration.parent)) return undefined;
  if (mode === 'Owned') return move(tracker, state, reference, node, 'moved');
  const used = use(tracker, state, reference, node);
  return mode === 'BorrowedMut' ? write(tracker, used, reference, node) : used;
}

/** A lock or a span covers the work that is returned from under it, although that work never names it. */
function coverReturnedWork({ project, body, origin }: Tracker, state: State, { target, source }: Assign): State {
  const { resource, duty } = origin;
  const call = source?.node;
  if (!call || !isCall(call) || !duty || !resource || state.status !== 'held' || referencesIn(state, target).length)
    return state;
  const isNamed = (at: number): boolean => !['scope', 'dispose'].includes(body.graph.operations[at]?.kind ?? '');
  const isUnread = !!state.scope && state.references.every(({ root }) => root.mentions.filter(isNamed).length <= 1);
  if (!resource.isGuard && !resource.isToken && !isUnread) return state;
  const { calls, callees, types } = project.contracts;
  const isWork = (argument: ts.Expression): boolean =>
    types.isPromise(types.at(argument)) || ts.isArrayLiteralExpression(unwrap(argument)) || isCall(argument);
  // `Promise.resolve(value)` starts nothing.
  const isSettled =
    typeof callees.of(call).behaviour?.returns === 'object' &&
    !!call.arguments?.every((each) => !isWork(each) && !types.isFunction(each));
  if (isSettled || !calls.returnsPromise(call)) return state;
  return refer(
    state,
    target,
    { reference: { root: target.root, path: HERE, role: 'pending' }, rest: HERE },
    target.node,
  );
}

/** Returning a released value is a use of it, where a contract says that the caller gets something alive. */
function checkReturn(
  tracker: Tracker,
  before: State,
  { reference }: Match,
  node: ts.Node,
  mode: Mode | undefined,
): State {
  if (reference.role === 'pending') return awaitWork(tracker, before, reference);
  // Returning a `using` variable is reported as an escape, when its scope ends.
  const state = mode === 'Owned' && !before.scope ? claim(tracker, before, reference, node, true) : before;
  if (mode === 'Owned' && tracker.project.isStrict && reference.role === 'self') checkWorkAtMove(tracker, state, node);
  const isNeeded = mode === 'Owned' || tracker.origin.isAnnotated === true || isBorrow(reference);
  return isNeeded || before.scope ? use(tracker, state, reference, node) : state;
}

/** Whether the value is also somewhere else in the result that is declared to own it. */
function isReturnedAlready(tracker: Tracker, { references }: State, { reference, rest }: Match): boolean {
  const isCertain = ({ role, isUncertain }: Reference, path: Path): boolean =>
    role === 'self' && !isUncertain && !path.includes(ANY);
  return (
    isCertain(reference, rest) &&
    references.some(
      (each) =>
        each.root.kind === 'result' && isCertain(each, each.path) && promiseAt(tracker, each.path)?.mode === 'Owned',
    )
  );
}

/** Writes to the objects around the target, and forgets what the target held. */
function clearTarget(tracker: Tracker, before: State, { target, source, form }: Assign, isRefilled: boolean): State {
  if (form === 'spread') return before;
  if (form === 'declare') return overwrite(before, target);
  const key = target.path.at(-1);
  const changed = key === 'length' ? { ...target, path: target.path.slice(0, -1) } : target;
  let state = before;
  for (const whole of referencesOver(tracker, before, target)) {
    if (whole.path.length < target.path.length && isDirect(whole))
      state = write(tracker, read(tracker, state, target), narrowed(whole, changed), target.node, key === 'length');
  }
  // An element with an unknown key that is deleted may be this one.
  if (key === 'length' || (key === ANY && !source))
    return clearElements(state, { ...target, path: target.path.slice(0, -1) }, target.node);
  return overwrite(state, target, isRefilled ? undefined : target.node);
}

export function transferAssign(tracker: Tracker, before: State, operation: Assign): State {
  const { target, source, form } = operation;
  const isReturn = target.root.kind === 'result';
  const node = source?.node ?? target.node;
  let state = source ? read(tracker, before, source) : before;
  const found = source ? matchesOf(tracker, state, source, form === 'spread') : [];
  // Storing `this` somewhere does not give its fields away.
  const matches =
    source && isBareThis(source) && (target.root.kind !== 'local' || target.path.length)
      ? found.filter(({ rest }) => !rest.length)
      : found;
  state = clearTarget(tracker, state, operation, matches.length > 0);
  for (const match of matches) {
    // `{ ...value }` is another object, but has the value's own release methods.
    if (form === 'spread' && !match.rest.length && source?.path.at(-1) !== ANY) {
      state = giveAway(tracker, state, match.reference, node);
      continue;
    }
    const mode = modeOfTarget(tracker, state, operation, match);
    const set = mode && callSetter(tracker, state, operation, mode, match);
    if (set) {
      state = set;
      continue;
    }
    if (isReturn && mode === 'Owned' && hasCount(state, match)) {
      state = giveUpCount(state, match.reference);
      continue;
    }
    if (isReturn && mode === 'Owned' && isReturnedAlready(tracker, state, match))
      return fail(tracker, {
        kind: 'use-after-move',
        at: node,
        subject: tracker.origin.place.node,
        other: node.parent,
      });
    if (isReturn) state = checkReturn(tracker, state, match, node, mode);
    state = store(
      tracker,
      state,
      { target, mode: isReturn && mode === 'Owned' ? undefined : mode, source: node, isDeclaration: form !== 'assign' },
      match,
    );
  }
  if (matches.length) state = showToCaptors(tracker, state, target);
  return isReturn ? coverReturnedWork(tracker, state, operation) : state;
}
