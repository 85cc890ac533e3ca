// What each operation does to the state of the value that is being followed.
import type { Mode } from '../contracts/written-types.js';
import {
  within,
  type Advance,
  type Assign,
  type Branch,
  type Iterate,
  type Operation,
  type Scoped,
  type Suspend,
  type Touch,
} from '../flow/graph.js';
import type { Step } from '../flow/solver.js';
import { signatureOf } from '../utils/functions.js';
import { ANY, HERE } from '../utils/paths.js';
import { isCall, unwrap } from '../utils/syntax.js';
import { ts } from '../utils/typescript.js';
import type { Tracker } from './context.js';
import { claim, giveAway, release, settle } from './endings.js';
import { elementsIn, isDirect, matchesOf, partsAt, referencesAround, referencesIn, type Match } from './matching.js';
import { isForeign } from './origin.js';
import { carriesDuty, isExceptional, OVER, without, type Departure, type State } from './state.js';
import { overwrite, refer, store } from './stores.js';
import { transferCall } from './transfer-call.js';
import { transferClosure } from './transfer-callbacks.js';
import { clearElements } from './transfer-effects.js';
import { fail, inspect, read, use, write } from './uses.js';

/** Notes how a path leaves the straight way. An exception stays the reason, whatever its handler then does. */
function depart(state: State | undefined, by: Departure['by'], node: ts.Node): State | undefined {
  return !state || state === OVER || isExceptional(state.departure) ? state : { ...state, departure: { by, node } };
}

/** The contract of the place that an assignment fills. */
function modeOfTarget(
  { project, body, origin }: Tracker,
  state: State,
  { target, source }: Assign,
  match: Match,
): Mode | undefined {
  const { annotations } = project.contracts;
  const signature = signatureOf(body.graph.routine);
  if (target.root.kind === 'temporary') return undefined;
  if (target.root.kind === 'result') {
    return signature && annotations.ofResult(signature).find(({ path }) => path.join() === match.rest.join())?.mode;
  }
  const declared = annotations.ofPlace(target.node);
  // A parameter property is one declaration: the parameter stays usable.
  if (declared === 'Owned' && source?.node === target.node && target.root.kind === 'this') return undefined;
  // `const b = a` moves what is known to be owned, unless `using` has taken charge of it.
  const isRenaming =
    target.root.kind === 'local' &&
    !target.path.length &&
    !!source &&
    source.root.kind !== 'temporary' &&
    !source.path.length;
  const isOwned = origin.isAnnotated && origin.tenure === 'owned' && !state.scope && match.reference.role === 'self';
  return declared ?? (isRenaming && isOwned && source.root !== target.root ? 'Owned' : undefined);
}

/** A lock or a span covers the work that is returned from under it, although that work never names it. */
function coverReturnedWork({ project, body, origin }: Tracker, state: State, { target, source }: Assign): State {
  const { resource, duty } = origin;
  const call = source?.node;
  if (!call || !isCall(call) || !duty || !resource || state.status !== 'held' || referencesIn(state, target).length)
    return state;
  const isNamed = (at: number): boolean => !['scope', 'dispose'].includes(body.graph.operations[at]?.kind ?? '');
  const isUnread = !!state.scope && state.references.every(({ root }) => root.mentions.filter(isNamed).length <= 1);
  const { calls, callees } = project.contracts;
  const isSettled =
    typeof callees.of(call).behaviour?.returns === 'object' &&
    !call.arguments?.some((each) => !ts.isLiteralExpression(unwrap(each)));
  if (!(resource.isGuard || resource.isToken || isUnread) || isSettled || !calls.returnsPromise(call)) return state;
  return refer(state, target, { reference: { ...target, role: 'pending' }, rest: HERE }, target.node);
}

function transferAssign(tracker: Tracker, before: State, operation: Assign): State {
  const { target, source, form } = operation;
  let state = source ? read(tracker, before, source) : before;
  const matches = source ? matchesOf(tracker, state, source, form === 'spread') : [];
  const isLength = form === 'assign' && target.path.at(-1) === 'length';
  for (const whole of referencesAround(state, target)) {
    if (
      whole.path.length === target.path.length ||
      !isDirect(whole) ||
      (target.root.kind === 'temporary' && form !== 'assign')
    )
      continue;
    state = write(tracker, read(tracker, state, target), whole, target.node, isLength);
  }
  if (isLength) state = clearElements(state, { ...target, path: target.path.slice(0, -1) }, target.node);
  // An element with an unknown key that is assigned or deleted may be this one.
  if (form === 'assign' && !source && target.path.at(-1) === ANY)
    state = clearElements(state, { ...target, path: target.path.slice(0, -1) }, target.node);
  if (form !== 'spread')
    state = overwrite(state, target, form === 'assign' && !matches.length ? target.node : undefined);
  for (const match of matches) {
    const mode = modeOfTarget(tracker, state, operation, match);
    const node = source?.node ?? target.node;
    if (target.root.kind === 'result') state = returnValue(tracker, state, match, node, mode);
    const into = target.root.kind === 'result' && mode === 'Owned' ? undefined : mode;
    state = store(tracker, state, { target, mode: into, source: node, isDeclaration: form !== 'assign' }, match);
  }
  return target.root.kind === 'result' ? coverReturnedWork(tracker, state, operation) : state;
}

/** Returning a released value is a use of it, where its contract says that the caller gets something alive. */
function returnValue(
  tracker: Tracker,
  before: State,
  { reference }: Match,
  node: ts.Node,
  mode: Mode | undefined,
): State {
  if (reference.role === 'pending') return awaitWork(tracker, before, reference);
  // Returning a `using` variable is reported as an escape, when its scope ends.
  const state = mode === 'Owned' && !before.scope ? claim(tracker, before, reference, node, true) : before;
  return mode === 'Owned' || tracker.origin.isAnnotated ? use(tracker, state, reference, node) : state;
}

/** Work that is still wanted after a plain release was cut short by it. */
function awaitWork(tracker: Tracker, state: State, { loan }: Match['reference']): State {
  const { cause, status } = state;
  const { resource, place } = tracker.origin;
  const isCutShort =
    status === 'released' && ![...(resource?.releases.keys() ?? [])].some((each) => resource?.isAsync(each));
  return isCutShort && loan && cause
    ? fail(tracker, { kind: 'pending-work', at: loan, subject: place.node, other: cause })
    : state;
}

function transferSuspend(tracker: Tracker, before: State, { kind, node, source, target }: Suspend): Step<State> {
  let state = source ? read(tracker, before, source) : before;
  const matches = source ? matchesOf(tracker, state, source) : [];
  const isDelivered = state.isPromised === true && matches.some(({ reference }) => carriesDuty(reference));
  const results: Match[] = [];
  for (const match of matches) {
    const { reference, rest } = match;
    if (kind === 'yield') state = giveAway(tracker, state, reference, node);
    else if (reference.role !== 'pending' || rest.length) results.push(match);
    else {
      tracker.trace.note('lateUse', reference.loan ?? node);
      state = settle(awaitWork(tracker, state, reference), reference);
    }
  }
  if (state === OVER) return { main: undefined };
  const isAlive = state.status === 'held' || state.status === 'handed';
  // Other code runs meanwhile, and may put something new in a field or an outer variable.
  if (!isAlive)
    state = without(
      state,
      ({ root, path }) =>
        root.kind === 'outer' || root.isAssignedByClosure || (path.length > 0 && root.kind !== 'local'),
    );
  if (isAlive && tracker.origin.tenure === 'temporary' && !isDelivered)
    state = { ...state, status: 'expired', cause: node };
  state = {
    ...state,
    isLate: tracker.origin.role !== undefined || tracker.origin.lender !== undefined,
    isPromised: state.isPromised && !isDelivered,
  };
  const main = results.reduce((each, match) => refer(each, target, match), overwrite(state, target));
  // A promise that rejects never had the value.
  return { main, side: isDelivered ? undefined : depart(state, kind, node) };
}

function transferBranch(tracker: Tracker, before: State, { test }: Branch): Step<State> {
  const operands = test.kind === 'present' ? [test.subject] : test.kind === 'compare' ? test.sides : [];
  const state = operands.reduce((each, operand) => read(tracker, each, operand), before);
  const found = operands.map((operand) => referencesIn(state, operand));
  const isValue = (matches: readonly Match[]): boolean =>
    matches.some(({ reference, rest }) => reference.role === 'self' && !rest.length);
  if (test.kind === 'present') {
    // On a path that has the value, whatever leads to it is there.
    const isThere = found
      .flat()
      .some(
        ({ reference }) => reference.role === 'self' || reference.role === 'releaser' || reference.role === 'owner',
      );
    const isAnyValue = !tracker.origin.resource && !test.isNullCheck && !tracker.origin.role;
    return { main: state, side: isThere && !state.isPromised && !isAnyValue ? undefined : state };
  }
  if (test.kind !== 'compare' || !found.some(isValue)) return { main: state, side: state };
  if (test.isEquality && found.length === 2 && found.every(isValue)) return { main: state };
  // A value that has just been made equals nothing else. Of any other, a comparison may rule out a release.
  const isNew =
    test.isEquality &&
    tracker.origin.duty !== undefined &&
    tracker.origin.index > 0 &&
    state.status === 'held' &&
    !state.doubt;
  const asked = state.status === 'held' ? inspect(state) : state;
  return isNew ? { main: undefined, side: state } : { main: asked, side: asked };
}

function transferIterate(tracker: Tracker, before: State, { node, source, target }: Iterate): State {
  const { types, models, symbols } = tracker.project.contracts;
  let state = overwrite(read(tracker, before, source), target);
  const elements = elementsIn(state, source);
  const key = elements.length && types.isMap(source.node) ? [ANY, '1'] : [ANY];
  for (const { reference, rest } of matchesOf(tracker, state, source)) {
    if (rest.length || !isDirect(reference)) continue;
    state = use(tracker, state, reference, source.node);
    const holders = node.awaitModifier
      ? types.settled(types.at(source.node)).flatMap((type) => symbols.lineageOf(type))
      : [];
    if (holders.some((holder) => models.memberOf(holder, '[Symbol.asyncIterator]', false)?.receiver === 'release')) {
      return release(tracker, state, reference, { node: source.node, finality: 'final' });
    }
    if (reference.role === 'self' && types.isArray(source.node))
      state = refer(state, target, { reference: { ...reference, role: 'cursor' }, rest: HERE });
  }
  const variable = ts.isVariableDeclarationList(node.initializer)
    ? node.initializer.declarations[0]?.name
    : node.initializer;
  const parts = variable ? partsAt(tracker, state, within(source, [ANY], variable)) : [];
  return [...elements, ...parts].reduce((each, match) => refer(each, within(target, key), match), state);
}

/** A loop visits every element, so it cannot end before it has visited the value. It is taken to come first. */
function transferAdvance(tracker: Tracker, before: State, { node, source, target }: Advance): Step<State> {
  const state = overwrite(read(tracker, before, source), target);
  const elements = elementsIn(state, source);
  const isDue = (match: Match): boolean => match.reference.role !== 'part' && match.reference.role !== 'view';
  const rest = without(state, (each) => elements.some((match) => match.reference === each && isDue(match)));
  const main = elements.reduce((each, match) => {
    return node.awaitModifier && match.reference.role === 'pending'
      ? settle(each, match.reference)
      : refer(each, target, match);
  }, rest);
  return { main, side: elements.some(isDue) ? undefined : state };
}

function transferTouch(tracker: Tracker, before: State, { kind, source, node }: Touch): State {
  let state = read(tracker, before, source);
  for (const { reference, rest } of kind === 'read' ? [] : referencesIn(state, source)) {
    if (kind === 'inspect') state = rest.length || state.status !== 'held' ? state : inspect(state);
    else if (kind === 'give' || reference.role !== 'pending') state = giveAway(tracker, state, reference, node);
  }
  return state;
}

function transferScoped(tracker: Tracker, before: State, { kind, source, node }: Scoped): State {
  let state = before;
  for (const { reference, rest } of referencesIn(before, source)) {
    if (kind === 'dispose') {
      const isOwn =
        !rest.length && (reference.role === 'owner' || (reference.role === 'self' && !isForeign(tracker.origin)));
      if (isOwn) state = release(tracker, state, reference, { node, finality: 'final' });
    } else if (rest.length) {
      // An object that holds the value is disposed of, and is taken to release it.
      state = giveAway(tracker, state, reference, node);
    } else {
      state = claim(tracker, state, reference, node.initializer ?? node.name, false);
      if (reference.role === 'self' && state !== OVER) state = { ...state, scope: node };
    }
  }
  return state;
}

export function transfer(tracker: Tracker, state: State, operation: Operation): Step<State> {
  switch (operation.kind) {
    case 'assign':
      return { main: transferAssign(tracker, state, operation) };
    case 'create':
      return { main: overwrite(state, operation.target) };
    case 'call': {
      const { main, side } = transferCall(tracker, state, operation);
      return { main, side: depart(side, 'call', operation.node) };
    }
    case 'closure':
      return { main: transferClosure(tracker, state, operation) };
    case 'await':
    case 'yield':
      return transferSuspend(tracker, state, operation);
    case 'branch':
      return transferBranch(tracker, state, operation);
    case 'iterate':
      return { main: transferIterate(tracker, state, operation) };
    case 'advance':
      return transferAdvance(tracker, state, operation);
    case 'read':
    case 'inspect':
    case 'give':
    case 'discard':
      return { main: transferTouch(tracker, state, operation) };
    case 'scope':
    case 'dispose':
      return { main: transferScoped(tracker, state, operation) };
    case 'leave':
      return { main: depart(state, operation.by, operation.node) };
    case 'exit':
      tracker.trace.ends.push({ state, exit: operation });
      return { main: undefined };
    case 'enter':
    case 'goto':
      return { main: state };
  }
}
