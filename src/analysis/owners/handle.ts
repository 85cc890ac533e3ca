// A factory that returns an undo function, or an object with a teardown, gives that the duty to end what it starts.
import { follows, isReleaseName } from '../../contracts/conventions.js';
import { classOfThis, hasBody, resultsOf, routineAround, type Routine } from '../../utils/functions.js';
import { destinationAt, isClosure, keyOfName, unwrap, type Call } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Project } from '../core/context.js';
import { isExceptional } from '../core/state.js';
import { effectAround } from '../origins/components.js';
import { isEnder } from '../origins/ended-values.js';
import { functionsAt, isUnguarded, reachedFrom } from '../origins/function-values.js';
import { provenanceOfSource } from '../origins/provenance.js';
import { isOnce, isRemoval, registrationsOf } from '../origins/registrations.js';
import { callsUndo } from '../origins/undo-functions.js';
import { isLeftRunning } from './call.js';
import type { Looseness, Owner } from './owner.js';
import {
  isEndedAnywhere,
  isEndedBy,
  isKeptOnlyIn,
  provenanceOfListener,
  rearms,
  siblingsOf,
  type ListenerTie,
  type ValueTie,
} from './ties.js';

/** The functions by which the caller of a factory ends what that has started. */
function teardownsOfResult(project: Project, factory: ts.FunctionLikeDeclaration): ts.Node[] {
  return resultsOf(factory)
    .map(unwrap)
    .flatMap((result): ts.Node[] => {
      if (ts.isObjectLiteralExpression(result))
        return result.properties.filter(
          ({ name }) => name && (isReleaseName(keyOfName(name)) || follows('takesDown', keyOfName(name))),
        );
      const isFunction = isClosure(result) || (ts.isIdentifier(result) && project.contracts.types.isFunction(result));
      return isFunction && functionsAt(project, result).length ? [result] : [];
    });
}

/** Whether these functions take off a listener or release something, which shows them to be a teardown. */
function undoesSomething(project: Project, teardowns: readonly ts.Node[]): boolean {
  const routines = reachedFrom(
    project,
    teardowns.flatMap((each) => functionsAt(project, each)),
  );
  const calls = routines.flatMap((each) => project.lowering.outlineOf(each).calls);
  const isGivenNothing = routines[0] && hasBody(routines[0]) && !routines[0].parameters.length;
  const undoes = (call: Call): boolean =>
    isEnder(project, call) || registrationsOf(project, call).some(isRemoval) || callsUndo(project, call);
  return !!isGivenNothing && calls.some(undoes);
}

function leavesListener(
  project: Project,
  tie: ListenerTie,
  factory: ts.FunctionLikeDeclaration,
): Looseness | undefined {
  const teardowns = teardownsOfResult(project, factory);
  if (!teardowns[0] || provenanceOfListener(project, tie, factory) !== 'given' || !undoesSomething(project, teardowns))
    return undefined;
  const scope = classOfThis(factory) ?? factory;
  const isLeft = isOnce(project, tie.registration)
    ? !isEndedBy(project, tie, teardowns) && isCancelling(project, tie, teardowns)
    : !isEndedAnywhere(project, tie, scope);
  return isLeft
    ? {
        how: 'handle',
        other: teardowns[0],
        evidence: siblingsOf(project, tie, factory).removed ? 'testified' : 'registered',
      }
    : undefined;
}

/** Whether the teardown does what the listener would do first, so that it is meant to take its place. */
function isCancelling(project: Project, { registration }: ListenerTie, teardowns: readonly ts.Node[]): boolean {
  const byHandler = reachedFrom(project, functionsAt(project, registration.handler?.node));
  return teardowns.flatMap((each) => functionsAt(project, each)).some((each) => byHandler.includes(each));
}

/** A function that the factory gives out, and that puts a new value in a variable of the factory without a look at the old. */
function overwrites(project: Project, tie: ValueTie, factory: ts.FunctionLikeDeclaration): Looseness | undefined {
  const { routine, places, call } = tie;
  const name =
    ts.isFunctionDeclaration(routine) || ts.isMethodDeclaration(routine) ? routine.name : destinationAt(routine);
  const isGivenOut = resultsOf(factory).some(
    (each) => ts.isObjectLiteralExpression(each) && functionsAt(project, each).includes(routine),
  );
  if (!name || !isGivenOut || follows('setsUp', name.getText()) || !isUnguarded(call) || !isKeptOnlyIn(tie, factory))
    return undefined;
  const isLost = places.some((place) => project.summaryOf(routine, place).loss);
  const isReleasedFirst = reachedFrom(project, [routine]).some((each) => tie.isEndedIn(each));
  return isLost && !isReleasedFirst && isEndedAnywhere(project, tie, factory)
    ? { how: 'again', other: routine }
    : undefined;
}

/** The first teardown that a function returns, if it is seen to be one. */
function teardownOfFactory(project: Project, factory: Routine): ts.Node | undefined {
  const teardowns = hasBody(factory) && !effectAround(project, factory) ? teardownsOfResult(project, factory) : [];
  return undoesSomething(project, teardowns) ? teardowns[0] : undefined;
}

/** A loop of frames or timeouts that the factory's own function keeps going. */
function leavesLoop(project: Project, tie: ValueTie, factory: ts.FunctionLikeDeclaration): Looseness | undefined {
  const isEndless = rearms(project, tie) && isKeptOnlyIn(tie, factory) && !isEndedAnywhere(project, tie, factory);
  const other = isEndless ? teardownOfFactory(project, factory) : undefined;
  return other && { how: 'handle', other, evidence: 'scheduled' };
}

export const handleOwner: Owner = {
  owns(acquired) {
    const {
      project,
      graph: { routine },
    } = acquired.body;
    const { duty, place } = acquired.origin;
    return (
      duty === 'in-owner' &&
      isLeftRunning(acquired) &&
      !!teardownOfFactory(project, routine) &&
      provenanceOfSource(project, routine, place.node) === 'given'
    );
  },
  leaksOn: (_, paths) => paths.filter(({ state }) => !isExceptional(state.departure)),
  leavesLoose(project, tie) {
    if (ts.isSourceFile(tie.routine)) return undefined;
    const factory = tie.kind === 'listener' ? tie.routine : routineAround(tie.routine);
    if (!hasBody(factory) || effectAround(project, tie.call)) return undefined;
    if (tie.kind === 'listener') return leavesListener(project, tie, factory);
    return tie.kind === 'value' ? overwrites(project, tie, factory) : leavesLoop(project, tie, factory);
  },
};
