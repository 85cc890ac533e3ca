// Calls with no contract and no body in sight, where only names and signatures tell.
import { follows } from '../../contracts/conventions.js';
import { HERE } from '../../utils/paths.js';
import { ts } from '../../utils/typescript.js';
import { isDirect } from '../core/matching.js';
import { isOnLoan, isStatedOwner } from '../core/origin.js';
import { carriesDuty, handOn, isAlive, isDependant, outlives, OVER, without, type State } from '../core/state.js';
import { entrust } from './effects.js';
import { doubt, giveAway, release, settle } from './endings.js';
import { startWork, type Given, type Site } from './site.js';
import { inspect } from './uses.js';

/** Makes the result of a call a promise of work on the value, or the value again. */
export function guessResult(site: Site, state: State, given: Given): State {
  const { tracker, operation, callee, results } = site;
  const { calls, annotations } = tracker.project.contracts;
  const { reference, source, rest } = given;
  const { node } = operation;
  if (state === OVER || reference.role === 'pending') return state;
  const isStated = callee.behaviour?.returns !== undefined || annotations.ofCallResult(node).length > 0;
  const isMadeByCallback = Object.values(callee.behaviour?.callbacks ?? {}).some(({ result }) => result === 'element');
  // That a method gives its receiver's type does not show that it gives back a borrow.
  const isCopy = source === 'this' && isOnLoan(tracker.origin) && !calls.returnsItself(node);
  const isNew = follows(source === 'this' && calls.returnsItself(node) ? 'copies' : 'produces', callee.name);
  if (!isStated && !isMadeByCallback && !isCopy && !isNew && calls.passesThrough(node, source)) {
    // An asynchronous call with the same type on both sides often makes a copy.
    results.push(calls.returnsPromise(node) ? { ...given, reference: { ...reference, isUncertain: true } } : given);
  }
  const onlyWaits = follows('waits', callee.name) && !annotations.ofArgument(node, source, HERE);
  const isWork = !rest.length && !onlyWaits && !state.isPromised && calls.returnsPromise(node);
  const { resource, isAnnotated } = tracker.origin;
  const isSafe = !!resource?.finishesWork && !isAnnotated && source === 'this' && reference.role === 'self';
  return isWork && !isSafe ? startWork(site, state, reference) : state;
}

/** A method out of sight may release or replace what its object holds. */
function callHolder({ tracker, operation }: Site, state: State, { reference }: Given): State {
  if (!isAlive(state)) return without(state, (each) => each === reference);
  return outlives(reference) ? state : giveAway(tracker, state, reference, operation.node);
}

export function applyConvention(site: Site, before: State, given: Given): State {
  const { tracker, operation, callee, results } = site;
  const { project } = tracker;
  const { reference, source, rest } = given;
  const { receiver, node } = operation;
  const { name, declaration } = callee;
  if (source === 'this') return callHolder(site, before, given);
  if (name === tracker.origin.resource?.releasedBy && !rest.length)
    return release(tracker, before, reference, { node: given.operand.node, finality: 'soft' });
  if (follows('asksAbout', name)) return inspect(before);
  if (follows('binds', name) && receiver && !rest.length && isDirect(reference)) {
    results.push({ reference: { ...reference, role: 'closure' }, rest: HERE });
    return before;
  }
  const isStored = follows('stores', name);
  const store = isStored && receiver ? project.contracts.resources.at(receiver.node) : undefined;
  if (store?.isStore) return guessResult(site, entrust(site, before, given, 'owner'), given);
  const isTaken =
    !declaration ||
    reference.role === 'releaser' ||
    follows('delivers', name) ||
    (isStored && (!!store || !(project.isStrict || isStatedOwner(tracker.origin))));
  if (isTaken) return guessResult(site, giveAway(tracker, before, reference, node), given);
  const state = settle(before, reference);
  if (ts.isNewExpression(node) && project.contracts.resources.at(node) && carriesDuty(reference)) {
    tracker.trace.wrappers.add(node);
    return handOn(state);
  }
  return guessResult(site, isDependant(reference) ? state : doubt(tracker, state, node), given);
}
