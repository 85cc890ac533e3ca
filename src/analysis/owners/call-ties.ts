// The listeners that a call is seen to want only while it runs, and those that pile up with each run.
import { follows } from '../../contracts/conventions.js';
import {
  argumentAround,
  classOfThis,
  hasBody,
  neighbourhoodOf,
  routineAround,
  type Routine,
} from '../../utils/functions.js';
import { memoizeWeakly } from '../../utils/memo.js';
import {
  assignmentsIn,
  callsIn,
  contains,
  descendants,
  isAsync,
  isCall,
  isConditional,
  isInFinally,
  isInLoop,
  isThis,
  lastName,
  rootOf,
  type Call,
} from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Project } from '../core/context.js';
import type { Registration } from '../core/registration.js';
import { isExceptional } from '../core/state.js';
import { functionsAt, isUnguarded, reachedFrom, routinesIn, surelyRunBy } from '../origins/function-values.js';
import { compareSources, eventsOf, isNameless, isOnGlobal, mayBeEqual } from '../origins/keys.js';
import {
  endsRegistration,
  isOnce,
  isOnLocalObject,
  isRemoval,
  listensToLasting,
  registrationsIn,
  registrationsOf,
} from '../origins/registrations.js';
import type { Looseness } from './owner.js';
import {
  followListener,
  isEndedAnywhere,
  isEndedBy,
  isEndedInAny,
  provenanceOfListener,
  type ListenerTie,
  type Tie,
} from './ties.js';

/** The exit by which a routine that takes a listener off on one path leaves it on. */
function exitWithoutRemoval(project: Project, tie: ListenerTie): Looseness | undefined {
  const { routine, registration, call } = tie;
  const isRemoved = (each: Call): boolean =>
    registrationsOf(project, each).some(
      (other) => isRemoval(other) && other.call.pos > call.pos && mayBeEqual(project, other, registration),
    );
  if (
    (tie.removers.length > 0 && !tie.removers.includes(routine)) ||
    ts.isOptionalChain(call) ||
    isConditional(call) ||
    isInLoop(call) ||
    !project.lowering.outlineOf(routine).calls.some(isRemoved)
  )
    return undefined;
  if (
    isEndedInAny(
      tie,
      reachedFrom(project, [routine]).filter((each) => each !== routine),
    )
  )
    return undefined;
  const { ends, releases } = followListener(
    project,
    tie,
    (operation) => operation.kind === 'call' && endsRegistration(project, operation.node, registration),
  );
  const isWantedOnlyHere = releases.some(({ state, node }) => !isExceptional(state.departure) && !isConditional(node));
  const departure = ends.find(({ state }) => state.departure)?.state.departure;
  return isWantedOnlyHere && departure ? { how: 'exit', other: departure.node, evidence: 'testified' } : undefined;
}

function isOnLentSignal(project: Project, registration: Registration): boolean {
  return (
    !isOnGlobal(project, registration) &&
    !isOnLocalObject(project, registration) &&
    listensToLasting(project, registration)
  );
}

/** Whether a handler ends what the routine's closures go on to start, so that it is wanted after the routine too. */
function tendsLaterWork(project: Project, { routine, registration }: ListenerTie): boolean {
  const startedLater = assignmentsIn(routine).flatMap(({ left, right }) =>
    ts.isIdentifier(left) && isCall(right) && routineAround(left) !== routine ? [left.text] : [],
  );
  return functionsAt(project, registration.handler?.node).some((handler) =>
    descendants(handler, ts.isIdentifier).some(({ text }) => startedLater.includes(text)),
  );
}

/** Whether a handler closes something that no other code of the routine does, and which so goes on after that. */
function isOnlyWayToClose(project: Project, { routine, registration }: ListenerTie): boolean {
  const [handler] = functionsAt(project, registration.handler?.node);
  const closings = callsIn(routine).filter(({ expression }) => follows('closes', lastName(expression)));
  return !!handler && closings.length > 0 && closings.every((each) => contains(handler, each));
}

/** A call that waits for its work, and leaves a new function on the signal that it was lent. */
function outlastsWork(project: Project, tie: ListenerTie): Looseness | undefined {
  const { routine, registration, call } = tie;
  if (!isAsync(routine) || isThis(rootOf(registration.source?.node ?? call)) || !isOnLentSignal(project, registration))
    return undefined;
  const waits = descendants(routine, ts.isAwaitExpression).some(
    (each) => each.pos > call.end && routineAround(each) === routine,
  );
  return waits &&
    !isEndedAnywhere(project, tie, routine) &&
    !tendsLaterWork(project, tie) &&
    !isOnlyWayToClose(project, tie)
    ? { how: 'exit', other: routine, evidence: 'registered' }
    : undefined;
}

/** A listener that another adds to their common source, each time that its own event comes. */
function pilesUp(project: Project, tie: ListenerTie): Looseness | undefined {
  const { routine, registration, call } = tie;
  const around = argumentAround(routine)?.call;
  const [outer] = around ? registrationsOf(project, around) : [];
  if (
    !outer ||
    isOnce(project, outer) ||
    isOnce(project, registration) ||
    !isUnguarded(call) ||
    !isNameless(project, registration.handler)
  )
    return undefined;
  const comesAgain = !!eventsOf(project, outer.event)?.every(
    (event) => !follows('endsSource', String(event)) && !follows('comesOnce', String(event)),
  );
  const isOnSame = compareSources(project, outer, registration) === 'same';
  return comesAgain && isOnSame && !isEndedInAny(tie, [routine])
    ? { how: 'again', other: outer.call, evidence: 'registered' }
    : undefined;
}

/** Code that tidies its other listeners away when it is done, and takes the one on its signal off only if that fires. */
function goesOnlyIfAborted(project: Project, tie: ListenerTie): Looseness | undefined {
  const { routine, registration } = tie;
  if (!isOnLentSignal(project, registration)) return undefined;
  const [handler] = functionsAt(project, registration.handler?.node);
  const outer = routineAround(routine);
  const others = routinesIn(hasBody(outer) ? outer : routine).filter((each) => handler && !contains(handler, each));
  const tidying = registrationsIn(project, others).find(isRemoval);
  const isLoose =
    !!handler &&
    !!tidying &&
    tie.isEndedIn(handler) &&
    !isEndedInAny(tie, others) &&
    !others.some((each) => surelyRunBy(project, [each]).includes(handler));
  return isLoose ? { how: 'exit', other: tidying.call, evidence: 'testified' } : undefined;
}

/** A method that opens its object and then throws is not followed by the teardown that would take its listener off. */
function outlastsFailedStart(project: Project, tie: ListenerTie): Looseness | undefined {
  const { routine, registration, call } = tie;
  const isOpening = ts.isMethodDeclaration(routine) && follows('opens', routine.name.getText());
  const type =
    isOpening && registration.source && !isThis(rootOf(registration.source.node)) ? classOfThis(call) : undefined;
  if (!type || provenanceOfListener(project, tie, type) !== 'given' || !isEndedAnywhere(project, tie, type))
    return undefined;
  const { ends } = followListener(
    project,
    tie,
    ({ kind, node }) =>
      kind === 'call' && (endsRegistration(project, node, registration) || isEndedBy(project, tie, [node.expression])),
  );
  const thrown = ends.find(({ state, exit }) => exit?.isThrow && state.departure?.by === 'throw')?.state.departure;
  return thrown && { how: 'exit', other: thrown.node, evidence: 'testified' };
}

const hasFinally = memoizeWeakly((routine: Routine) => routine.getText().includes('finally'));

/** A routine whose `finally` takes off all its other listeners wants them only while it runs. */
function isLeftOutOfFinally(project: Project, tie: ListenerTie): Looseness | undefined {
  if (!hasFinally(tie.routine)) return undefined;
  const all = registrationsIn(project, [tie.routine]);
  const removals = all.filter((each) => isRemoval(each) && isInFinally(each.call));
  const others = all.filter((each) => !isRemoval(each) && each !== tie.registration);
  const areRemoved =
    others.length > 1 && others.every((each) => removals.some((removal) => mayBeEqual(project, removal, each)));
  const isLoose =
    areRemoved &&
    !isOnLocalObject(project, tie.registration) &&
    !(isNameless(project, tie.registration.handler)
      ? isEndedInAny(tie, routinesIn(tie.routine))
      : isEndedAnywhere(project, tie, neighbourhoodOf(tie.call)));
  return isLoose && removals[0] ? { how: 'exit', other: removals[0].call, evidence: 'testified' } : undefined;
}

export function leftByCall(project: Project, tie: Tie): Looseness | undefined {
  if (tie.kind !== 'listener') return undefined;
  const looseness =
    pilesUp(project, tie) ??
    exitWithoutRemoval(project, tie) ??
    outlastsWork(project, tie) ??
    goesOnlyIfAborted(project, tie) ??
    outlastsFailedStart(project, tie) ??
    isLeftOutOfFinally(project, tie);
  return looseness && provenanceOfListener(project, tie, tie.routine) === 'given' ? looseness : undefined;
}
