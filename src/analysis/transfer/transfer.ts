// What each operation does to the state of the value that is being followed.
import { operandsOf, type Branch, type Operation, type Scoped, type Touch } from '../../flow/graph.js';
import type { Step } from '../../flow/solver.js';
import { ts } from '../../utils/typescript.js';
import type { Tracker } from '../core/context.js';
import { referencesIn, type Match } from '../core/matching.js';
import { isForeign } from '../core/origin.js';
import { carriesDuty, depart, OVER, type State } from '../core/state.js';
import { outcomeByArms } from './arms.js';
import { transferAssign } from './assign.js';
import { transferCall } from './call.js';
import { transferClosure } from './closures.js';
import { reusableOutcome } from './contents.js';
import { hasCount } from './counts.js';
import { checkLoansAtExit, claim, giveAway, release } from './endings.js';
import { checkKeptBorrows } from './escapes.js';
import { isCredibleFailure, isCredibleLeave } from './failures.js';
import { transferAdvance, transferIterate } from './loops.js';
import { overwrite } from './stores.js';
import { transferSuspend } from './suspend.js';
import { inspect, read } from './uses.js';

function isValue(matches: readonly Match[]): boolean {
  return matches.some(({ reference, rest }) => reference.role === 'self' && !rest.length);
}

function transferTest(tracker: Tracker, before: State, operation: Branch): Step<State> {
  const { origin } = tracker;
  const { test } = operation;
  const operands = operandsOf(operation);
  const state = operands.reduce((each, operand) => read(tracker, each, operand), before);
  const outcome = origin.isAnnotated ? outcomeByArms(tracker, state, operation) : undefined;
  if (outcome !== undefined) return outcome ? { main: state } : { main: undefined, side: state };
  const found = operands.map((operand) => referencesIn(state, operand));
  if (test.kind === 'present') {
    // On a path that has the value, whatever leads to it is there. But a string or a number may be falsy.
    const isThere = found.flat().some(({ reference }) => carriesDuty(reference));
    // `value.method?.()` only allows for another platform's kind of value.
    const isOwnMethod =
      ts.isCallExpression(operation.node) &&
      isValue(referencesIn(state, { ...test.subject, path: test.subject.path.slice(0, -1) }));
    const isLock = found.flat().some(({ reference }) => reference.role === 'lock');
    if (isLock || (isOwnMethod && test.subject.path.length)) return { main: state };
    const mayBeFalsy = !origin.resource && !origin.role && !test.isNullCheck;
    return { main: state, side: isThere && !mayBeFalsy ? undefined : state };
  }
  if (test.kind !== 'compare' || !found.some(isValue)) return { main: state, side: state };
  if (test.isEquality && found.length === 2 && found.every(isValue)) return { main: state };
  if (state.status !== 'held') return { main: state, side: state };
  // A value that has just been made equals nothing else. Of any other, a comparison may rule out a release.
  if (test.isEquality && origin.duty && origin.index > 0 && !state.doubt) return { main: undefined, side: state };
  return { main: inspect(state), side: inspect(state) };
}

/** Where a value with nothing to release turns out to be reusable, nothing more can go wrong with it. */
function transferBranch(tracker: Tracker, state: State, operation: Branch): Step<State> {
  const step = transferTest(tracker, state, operation);
  const { duty, role, isAnnotated } = tracker.origin;
  const isOwed = !!duty && state.status === 'held';
  const outcome = isOwed || isAnnotated ? undefined : reusableOutcome(tracker, state, operation);
  if (outcome === undefined || (role && state.status !== 'consumed')) return step;
  return outcome ? { main: undefined, side: step.side } : { main: step.main };
}

function transferTouch(tracker: Tracker, before: State, { kind, source, node }: Touch): State {
  let state = read(tracker, before, source);
  for (const { reference, rest } of kind === 'read' ? [] : referencesIn(state, source)) {
    if (kind === 'inspect') state = rest.length || state.status !== 'held' ? state : inspect(state);
    else if (kind === 'give' || reference.role !== 'pending') state = giveAway(tracker, state, reference, node);
  }
  return state;
}

function transferScope(tracker: Tracker, before: State, { source, node }: Scoped): State {
  let state = before;
  for (const { reference, rest } of referencesIn(before, source)) {
    // An object that holds the value is disposed of, and is taken to release it.
    if (rest.length) state = giveAway(tracker, state, reference, node);
    else if (hasCount(state, { reference, rest })) continue;
    else state = claim(tracker, state, reference, node.initializer ?? node.name, false);
    if (!rest.length && reference.role === 'self' && state !== OVER && !tracker.origin.resource?.ignoresUsing)
      state = { ...state, scope: node };
  }
  return state;
}

function transferDispose(tracker: Tracker, before: State, { source, node }: Scoped): State {
  let state = before;
  for (const { reference, rest } of referencesIn(before, source)) {
    const { origin } = tracker;
    const isOwn =
      reference.role === 'owner' ||
      reference.role === 'lease' ||
      (reference.role === 'self' && !isForeign(origin) && !origin.resource?.ignoresUsing);
    if ((isOwn || hasCount(state, { reference, rest })) && !rest.length)
      state = release(tracker, state, reference, { node, finality: 'final' });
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
      const isPossible = side && (!operation.isCaught || isCredibleFailure(tracker, side, operation.node));
      return { main, side: isPossible ? depart(side, 'call', operation.node) : undefined };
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
      return { main: transferScope(tracker, state, operation) };
    case 'dispose':
      return { main: transferDispose(tracker, state, operation) };
    case 'leave':
      return {
        main: isCredibleLeave(tracker, state, operation) ? depart(state, operation.by, operation.node) : undefined,
      };
    case 'exit':
      checkLoansAtExit(tracker, state);
      checkKeptBorrows(tracker, state);
      tracker.trace.ends.push({ state, exit: operation });
      return { main: undefined };
    case 'enter':
    case 'halt':
    case 'goto':
      return { main: state };
  }
}
