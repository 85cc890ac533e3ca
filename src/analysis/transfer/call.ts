// A call: each way in which it is given the value is settled by the strongest evidence there is.
import type { StatedEffect } from '../../contracts/calls.js';
import { CALL } from '../../contracts/conventions.js';
import { inputsOf, isBareThis, type Invoke, type Operand } from '../../flow/graph.js';
import type { Step } from '../../flow/solver.js';
import { HERE, startsWith } from '../../utils/paths.js';
import { outermost } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Tracker } from '../core/context.js';
import { isDirect, matchesOf, referencesIn, type Match } from '../core/matching.js';
import { carriesDuty, handOn, isAlive, OVER, without, type State } from '../core/state.js';
import { addsCount } from '../origins/annotated.js';
import { borrowsOf } from '../origins/borrows.js';
import { matchOf } from './apply-summary.js';
import { applyBody, summaryAt } from './bodies.js';
import { feedCallbacks, passClosure, schedule } from './callbacks.js';
import { callClosure } from './closures.js';
import { callContents } from './contents.js';
import { addCount } from './counts.js';
import { applyEffect, applyResult, lendToResult } from './effects.js';
import { doubt, giveAway, mayRelease, release, settle } from './endings.js';
import { staysKept } from './escapes.js';
import { checkLentClosures, runsDuringCall } from './lent-closures.js';
import { callMethod } from './methods.js';
import type { Given, Site } from './site.js';
import { overwrite, refer } from './stores.js';
import { applyConvention, guessResult } from './unseen-callees.js';
import { read, use } from './uses.js';
import { refill } from './vacancies.js';

/** A closure that uses an annotated value by one name and ends it by another is taken to do so in that order. */
function endingsLast(matches: Match[]): Match[] {
  const rank = ({ reference: { role, closure } }: Match): number => Number(role === 'releaser' && !!closure?.route);
  return matches.length > 1 ? matches.toSorted((a, b) => rank(a) - rank(b)) : matches;
}

function givenTo(tracker: Tracker, state: State, { receiver, args }: Invoke): Given[] {
  const ways = (operand: Operand, source: Given['source']): Given[] =>
    endingsLast(matchesOf(tracker, state, operand, ts.isSpreadElement(operand.node))).map((match) => ({
      ...match,
      source,
      operand,
    }));
  return [...(receiver ? ways(receiver, 'this') : []), ...args.flatMap((each) => ways(each, each.position))];
}

/** Calls the value itself, or a closure that captures it. */
function callValue(site: Site, before: State): State {
  const { tracker, operation, callee } = site;
  const { receiver } = operation;
  const called = operation.callee ?? (receiver && { ...receiver, path: [...receiver.path, callee.name] });
  let state = before;
  for (const { reference, rest } of called ? endingsLast(referencesIn(before, called)) : []) {
    const { role } = reference;
    if (rest.length || !called || (receiver && reference.isUncertain)) continue;
    if (role === 'closure' || role === 'releaser') state = callClosure(site, state, reference, []);
    else if (role !== 'self' && role !== 'owner') continue;
    else if (role === 'owner' || tracker.origin.resource?.releases.has(CALL)) {
      state = release(tracker, state, reference, { node: called.node, finality: role === 'self' ? 'final' : 'soft' });
    } else state = use(tracker, state, reference, called.node);
  }
  return state;
}

/**
 * Whether a callee's body is worth following. Objects that point at each other would lead through the
 * whole program, so an object is not followed where its own methods pass it on, nor once it is safely
 * inside another.
 */
function isWorthFollowing({ origin }: Tracker, state: State, { reference, rest }: Given): boolean {
  if (origin.role === 'self' && isBareThis(origin.place)) return false;
  if (reference.role === 'holder' || (reference.role === 'releaser' && rest.length)) return false;
  return !rest.length || state.status !== 'handed' || !!state.scope;
}

/** Showing `this` to other code does not give its fields away, although a helper may release them. */
function showThis(site: Site, state: State, given: Given): State {
  const { body } = site.callee;
  const release = body && state.status === 'held' && summaryAt(site, body, given).release;
  return release ? mayRelease(site.tracker, state, site.operation.node) : state;
}

function applyInferred(site: Site, state: State, given: Given): State {
  const { body, behaviour } = site.callee;
  if (given.source === 'this' && !given.rest.length) return callMethod(site, state, given);
  if (behaviour) return state;
  return body && isWorthFollowing(site.tracker, state, given)
    ? applyBody(site, state, given, body)
    : applyConvention(site, state, given);
}

/** Makes the result a borrow of the value, if a contract says that it is one. Says whether an annotation settles that. */
function lendToViews(site: Site, given: Given): boolean {
  const { project } = site.tracker;
  const { node } = site.operation;
  for (const borrow of borrowsOf(project, node, given.source)) lendToResult(site, given, borrow);
  if (site.callee.behaviour?.returns === 'borrowed')
    lendToResult(site, given, { path: HERE, role: 'view', isMutable: true });
  return project.contracts.annotations
    .ofCallResult(node)
    .some(({ mode }) => mode === 'Borrowed' || mode === 'BorrowedMut');
}

/** A function with no contract on its result may pass back what it was lent, or a borrow of that. */
function passBack(site: Site, given: Given, isMutable: boolean): void {
  const {
    tracker,
    operation,
    callee: { body },
    results,
  } = site;
  if (!body || !tracker.origin.isAnnotated || tracker.project.contracts.annotations.ofCallResult(operation.node).length)
    return;
  for (const output of summaryAt(site, body, given).outputs) {
    const { slot, path, role } = output;
    if (slot !== undefined || path.length) continue;
    if (role === 'view' || role === 'lease') lendToResult(site, given, { path, role, isMutable: output.isMutable });
    else if (role === 'self' || role === 'part') results.push(matchOf({ ...output, isMutable }, given.reference));
  }
}

/** A record that a parameter only names stays its caller's, unless it is made for the call and the callee has a use for it. */
function staysWithCaller(site: Site, given: Given, { isImplied }: StatedEffect): boolean {
  const { body } = site.callee;
  if (!isImplied || given.operand.root.kind !== 'temporary') return !!isImplied;
  const summary = body && summaryAt(site, body, given);
  return summary?.fate === 'kept' && !summary.outputs.length;
}

function applyStated(site: Site, before: State, given: Given, stated: StatedEffect): State {
  const { tracker, operation } = site;
  const { reference, source, rest } = given;
  const { node } = operation;
  const isArgument = source !== 'this';
  const isLent = stated.effect === 'use' || stated.effect === 'write';
  const isViewed = isLent && lendToViews(site, given);
  // A timer hands its further arguments to its callback.
  const first =
    isArgument && source > 0 && isDirect(reference) ? tracker.project.contracts.calls.callbackAt(node, 0) : undefined;
  if (first?.runs === 'later' || first?.runs === 'repeatedly')
    return doubt(tracker, schedule(site, before, reference), node);
  // A function that releases the value takes the duty with it.
  const isReleaser =
    reference.role === 'releaser' || (isArgument && !rest.length && !!tracker.origin.resource?.releases.has(CALL));
  const isTaken = isReleaser && stated.effect === 'use' && !stated.isAnnotation;
  const state = isTaken ? giveAway(tracker, before, reference, node) : applyEffect(site, before, given, stated);
  if (isLent && stated.isAnnotation) {
    passBack(site, given, stated.effect === 'write');
    if (isDirect(reference) && !rest.length)
      tracker.trace.borrowers.set(node, { isMutable: stated.effect === 'write', region: reference.region });
  }
  return isLent && !isViewed && (stated.isAnnotation || !rest.length) ? guessResult(site, state, given) : state;
}

/** Once a lock is released, or given to code that may release it, nothing more is known. */
function passLock({ tracker, callee }: Site, state: State, { source, rest, operand }: Given): State {
  const isRelease = tracker.project.contracts.resources.at(operand.node)?.releases.has(callee.name);
  return source === 'this' && !rest.length && !isRelease ? state : OVER;
}

function noteLending({ tracker, operation: { node, callee } }: Site, { reference, source, rest }: Given): void {
  const parameter = callee ? tracker.body.graph.parameters.indexOf(callee.root) : -1;
  if (parameter >= 0 && source !== 'this' && reference.role === 'self' && !rest.length) {
    tracker.trace.lendings.push({ call: node, parameter, position: source });
  }
}

/** An iterator that a model says is made from another needs whatever that one needs. */
function wrapsIterator({ tracker, operation, callee }: Site): boolean {
  return !!callee.behaviour && tracker.project.contracts.types.isIterator(operation.node);
}

function retain({ tracker, operation: { node }, results }: Site, state: State, given: Given): State {
  const { reference } = given;
  const used = use(tracker, state, reference, given.operand.node);
  const isReturned = tracker.project.contracts.calls.passesThrough(node, 'this');
  // The count that is taken from a part or a view has a life of its own.
  if (reference.role !== 'self' && isReturned && !ts.isExpressionStatement(outermost(node).parent)) return used;
  if (isReturned) results.push(given);
  return addCount(used, reference, node);
}

function isOwnedResult({ tracker, operation: { node } }: Site): boolean {
  const { annotations, calls } = tracker.project.contracts;
  return (
    annotations.ofCallResult(node).some(({ mode, path }) => mode === 'Owned' && !path.length) &&
    !calls.returnsPromise(node)
  );
}

function applyGiven(site: Site, state: State, given: Given): State {
  const { calls } = site.tracker.project.contracts;
  const { reference, source, rest } = given;
  const { role } = reference;
  const { node } = site.operation;
  if (source !== 'this' && rest.length && isBareThis(given.operand)) return showThis(site, state, given);
  if (role === 'lock') return passLock(site, state, given);
  const isFunction = !rest.length && (role === 'closure' || role === 'releaser');
  const callback = isFunction && source !== 'this' ? calls.callbackAt(node, source) : undefined;
  if (callback) return passClosure(site, state, reference, callback);
  if (runsDuringCall(site, given)) return callClosure(site, state, reference, undefined);
  if (role === 'closure' && source === 'this' && !rest.length && wrapsIterator(site)) site.results.push(given);
  // A promise that is chained to pending work is pending too. A query that gives a plain result has run by then.
  if (role === 'pending' && source === 'this' && !rest.length) {
    if (!calls.returnsPromise(node)) return settle(state, reference);
    site.results.push(given);
    return state;
  }
  noteLending(site, given);
  const { duty, endsWithReceiver = duty === 'in-parent' } = site.callee.behaviour ?? {};
  if (endsWithReceiver && source === 'this' && !rest.length && (role === 'self' || role === 'child'))
    site.results.push({ reference: { ...reference, role: 'child' }, rest });
  if (
    source === 'this' &&
    !rest.length &&
    (isDirect(reference) || role === 'lease') &&
    addsCount(site.tracker.project, node)
  )
    return retain(site, state, given);
  const stated = calls.effectOn(node, source, rest);
  if (stated && !staysWithCaller(site, given, stated)) return applyStated(site, state, given, stated);
  // Where the signature says that the result is a view, or another count of its receiver, it is one, whatever the body returns.
  const isSettled = lendToViews(site, given) || (source === 'this' && !rest.length && isOwnedResult(site));
  const after = applyInferred(isSettled ? { ...site, results: [] } : site, state, given);
  // A method with no contract may put something in a vacancy.
  const mayRefill = !!state.vacancy && source === 'this' && !rest.length && !site.callee.behaviour;
  return mayRefill && isDirect(reference) ? refill(after, reference) : after;
}

/** Reports a call that is lent the value for writing and also in another way. */
function checkExclusive({ tracker, operation }: Site, all: readonly Given[]): void {
  const direct = all.filter(({ reference, rest }) => isDirect(reference) && !reference.isUncertain && !rest.length);
  if (direct.length < 2) return;
  for (const { source, operand } of direct) {
    const stated = tracker.project.contracts.calls.effectOn(operation.node, source, []);
    const other = direct.find(
      (each) =>
        each.operand !== operand && (each.reference.role !== 'part' || startsWith(each.operand.path, operand.path)),
    );
    if (!stated?.isAnnotation || stated.effect !== 'write' || !other) continue;
    if (direct.some(({ reference }) => reference.role === 'self')) {
      tracker.trace.findings.push({
        kind: 'write-while-borrowed',
        at: operand.node,
        subject: operand.node,
        other: other.operand.node,
      });
    }
    return;
  }
}

/** A temporary lasts until its source is called. */
function expire({ origin }: Tracker, state: State, operation: Invoke): State {
  const { source } = origin;
  const first = operation.receiver ?? operation.callee;
  if (!source || !first || !isAlive(state)) return state;
  const isSource =
    first.root === source.root && first.path.length === source.path.length && startsWith(first.path, source.path);
  return isSource ? { ...state, status: 'expired', cause: operation.node } : state;
}

/** Any function may reassign a variable that it can see, so a dead value there may be a live one again. */
export function mayBeRevived(state: State): boolean {
  return !isAlive(state) && state.references.some(({ root }) => root.kind === 'outer' || root.isAssignedByClosure);
}

/** A call that throws has started no work and added no count. */
function withoutStarted(state: State, { loans, counts, innerCounts }: State): State {
  const hasCounted =
    (state.counts?.length ?? 0) + (state.innerCounts?.length ?? 0) > (counts?.length ?? 0) + (innerCounts?.length ?? 0);
  if (hasCounted) return { ...state, loans, counts, innerCounts };
  return state.loans === loans ? state : { ...state, loans };
}

export function transferCall(tracker: Tracker, before: State, operation: Invoke): Step<State> {
  const { node, target, receiver } = operation;
  const inputs = inputsOf(operation);
  const isInvolved = inputs.some(({ root }) => before.references.some((each) => each.root === root));
  if (!isInvolved && !tracker.origin.source && !mayBeRevived(before))
    return { main: overwrite(before, target), side: before };

  const callee = tracker.project.contracts.callees.of(node);
  const site: Site = { tracker, operation, callee, results: [] };
  let state = inputs.reduce(
    (each, input) => read(tracker, each, input, input === receiver ? callee.name : undefined),
    before,
  );
  const given = givenTo(tracker, state, operation);
  const start = state;
  checkExclusive(site, given);
  checkLentClosures(site, given);
  state = callValue(site, state);
  for (const each of given) if (state !== OVER) state = applyGiven(site, state, each);
  if (callee.behaviour?.callbacks && state !== OVER) state = feedCallbacks(site, state);
  if (callee.behaviour?.returns) state = applyResult(site, start, state, callee.behaviour.returns);
  if (!given.length && !callee.behaviour && mayBeRevived(state)) {
    state = without(
      state,
      (each) => (each.root.kind === 'outer' || each.root.isAssignedByClosure) && !staysKept(tracker, each),
    );
  }
  state = expire(tracker, state, operation);
  const drained = overwrite(callContents(site, state), target);
  const returned = site.results.reduce((each, match) => refer(each, target, match), drained);
  // A call that throws has still taken what it was given.
  const isWrapped =
    !tracker.origin.isAnnotated &&
    !callee.behaviour &&
    site.results.some(({ reference, rest }) => rest.length > 0 && carriesDuty(reference));
  // The platform checks what it is to transfer before it takes any of that.
  const isRefused = !!callee.behaviour && state.status === 'moved' && isAlive(start);
  const thrown = isRefused ? OVER : isWrapped ? handOn(state) : state;
  return {
    main: returned,
    side: thrown === OVER ? thrown : withoutStarted(thrown, before),
  };
}
