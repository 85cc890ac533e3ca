// A promise owns what its executor starts, and ends in each way that it can settle.
import { follows } from '../../contracts/conventions.js';
import { argumentAround, parametersOf, routineAround, signatureOf, type Routine } from '../../utils/functions.js';
import {
  callsIn,
  contains,
  descendants,
  destinationAt,
  isAccess,
  isAssignment,
  isCall,
  isClosure,
  lastName,
  outermost,
  rootOf,
  type Call,
} from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Project } from '../core/context.js';
import type { Registration } from '../core/registration.js';
import { functionsAt, reachedFrom, routinesIn } from '../origins/function-values.js';
import { compareSources, eventsOf } from '../origins/keys.js';
import {
  isOnce,
  isOnLocalObject,
  isRemoval,
  listensToLasting,
  registrationsIn,
  registrationsOf,
} from '../origins/registrations.js';
import type { Looseness, Owner } from './owner.js';
import { runsRegardless } from './process.js';
import { isEndedInAny, provenanceOfListener, type ListenerTie, type ValueTie } from './ties.js';

/** A callback that the executor gives away, and that settles the promise. */
interface Way {
  readonly node: ts.Node;
  /** The call or the assignment that is given it. */
  readonly holder: ts.Node;
  readonly code: readonly Routine[];
  readonly rejects: boolean;
}

function executorOf({ contracts: { types } }: Project, routine: Routine): ts.NewExpression | undefined {
  const { call } = argumentAround(routine) ?? {};
  return call && ts.isNewExpression(call) && types.isPromise(types.at(call)) ? call : undefined;
}

/** What runs along with a call's callback: the helper that is given it, or the later links of a chain of promises. */
function runBeside(project: Project, call: Call): Routine[] {
  const code = ts.isIdentifier(call.expression) ? functionsAt(project, call.expression) : [];
  for (let link = call; isAccess(link.parent) && isCall(link.parent.parent);) {
    link = link.parent.parent;
    if (follows('relays', lastName(link.expression)))
      code.push(...(link.arguments ?? []).flatMap((each) => functionsAt(project, each)));
  }
  return code;
}

function waysOf(project: Project, executor: Routine): Way[] {
  const [resolve, reject] = parametersOf(signatureOf(executor)).map(({ name }) => name);
  const names = (root: ts.Node, settler: ts.Node | undefined): boolean =>
    [root, ...descendants(root, ts.isIdentifier)].some(
      (each) => ts.isIdentifier(each) && !!settler && project.lowering.resolve(each) === settler,
    );
  const assigned = descendants(executor, isAssignment).filter(
    (each) => routineAround(each) === executor && isAccess(each.left),
  );
  const given = [
    ...project.lowering
      .outlineOf(executor)
      .calls.flatMap((holder) => (holder.arguments ?? []).map((node) => ({ node, holder }))),
    ...assigned.map((holder) => ({ node: holder.right, holder })),
  ];
  return given.flatMap(({ node, holder }) => {
    const code = isCall(node) ? [] : reachedFrom(project, functionsAt(project, node));
    const parts = ts.isIdentifier(node) ? [node, ...code] : code;
    const [resolves, rejects] = [resolve, reject].map((settler) => parts.some((each) => names(each, settler)));
    const isTakenOff = isCall(holder) && registrationsOf(project, holder).some(isRemoval);
    const helpers = isCall(holder) ? reachedFrom(project, runBeside(project, holder)) : [];
    return (resolves === true || rejects) && !isTakenOff
      ? [{ node, holder, code: [...code, ...helpers], rejects: !resolves }]
      : [];
  });
}

/** Whether a way is the last word of the source itself, which takes its listeners with it. */
function isEndOfSource(project: Project, { holder }: Way, registration: Registration): boolean {
  const isLast = (each: Registration): boolean =>
    compareSources(project, each, registration) === 'same' &&
    !!eventsOf(project, each.event)?.every((event) => follows('endsSource', String(event)));
  return isCall(holder) && registrationsOf(project, holder).some(isLast);
}

/** Whether the source is an argument of a callback, which a function of the project's own may have made just for that call. */
function isMadeForCallback({ lowering, contracts }: Project, { source }: Registration): boolean {
  const parameter = source && ts.isIdentifier(source.node) ? lowering.resolve(source.node)?.parent : undefined;
  const isOfClosure = !!parameter && ts.isParameter(parameter) && isClosure(parameter.parent);
  const caller = isOfClosure ? argumentAround(parameter.parent)?.call : undefined;
  return !!caller && !!contracts.callees.of(caller).body;
}

function leavesListener(project: Project, tie: ListenerTie, ways: readonly Way[]): Looseness | undefined {
  const { registration, routine } = tie;
  const scope = routineAround(routine);
  if (provenanceOfListener(project, tie, scope) !== 'given' || isOnLocalObject(project, registration)) return undefined;
  if (isMadeForCallback(project, registration)) return undefined;
  // That another handler takes itself off says nothing about this one.
  const tidies = ({ code }: Way): boolean =>
    registrationsIn(project, code).some(
      (each) => isRemoval(each) && !functionsAt(project, each.handler?.node).some((handler) => handler === code[0]),
    );
  const isTidied = ways.some((way) => tidies(way) || isEndedInAny(tie, way.code));
  if (!isTidied && !listensToLasting(project, registration)) return undefined;
  // What is never taken off, and waits for its source to start, cannot pile up on it.
  const isForStart = !!eventsOf(project, registration.event)?.every((event) => follows('comesOnce', String(event)));
  if (isForStart && !listensToLasting(project, registration) && !ways.some(({ code }) => isEndedInAny(tie, code)))
    return undefined;
  const isOwn = (way: Way): boolean => way.holder === tie.call;
  // A listener that neither settles the promise nor is ever taken off may be meant to go on.
  if (!ways.some((way) => isOwn(way) || isEndedInAny(tie, way.code)) && !(isOnce(project, registration) && isTidied))
    return undefined;
  const isKeptForErrors =
    !!eventsOf(project, registration.event)?.includes('error') && !ways.some(({ code }) => isEndedInAny(tie, code));
  const loose = ways.find(
    (way) =>
      !(isOwn(way) && isOnce(project, registration)) &&
      !isEndOfSource(project, way, registration) &&
      !isEndedInAny(tie, way.code),
  );
  return loose && !isKeptForErrors
    ? { how: 'operation', other: loose.node, evidence: isTidied ? 'testified' : 'registered' }
    : undefined;
}

/** A value that one way releases or delivers is lost by a way that only rejects. */
function leavesValue(project: Project, tie: ValueTie, ways: readonly Way[]): Looseness | undefined {
  const name = destinationAt(tie.call)?.getText();
  const isOwnEvent = ({ holder }: Way): boolean => {
    const target = isCall(holder) ? holder.expression : isAssignment(holder) ? holder.left : undefined;
    return holder === tie.call || (!!target && rootOf(target).getText() === name);
  };
  if (
    !ways.some(({ code }) => isEndedInAny(tie, code)) ||
    tie.places.some(({ slot }) => typeof slot !== 'object' || !contains(tie.routine, slot))
  )
    return undefined;
  // One that ends itself as it resolves the promise, as a poll does, is wanted after no way at all.
  const isOnlyForResult = ways.some((way) => way.holder === tie.call && !way.rejects && isEndedInAny(tie, way.code));
  const comesAfterRelease = ({ holder }: Way): boolean =>
    tie.trace.releases.some(
      ({ node, isUncertain }) => !isUncertain && routineAround(node) === tie.routine && node.end <= holder.pos,
    );
  const loose = ways.find(
    (way) =>
      (way.rejects || isOnlyForResult) && !isOwnEvent(way) && !comesAfterRelease(way) && !isEndedInAny(tie, way.code),
  );
  return loose && { how: 'operation', other: loose.node };
}

/** The race that a promise is an arm of, directly or through a variable. */
function raceOf(project: Project, promise: ts.NewExpression): Call | undefined {
  const name = destinationAt(promise);
  const isArm = (each: ts.Expression): boolean =>
    each === promise || (ts.isIdentifier(each) && !!name && project.lowering.resolve(each) === name);
  return project.lowering.outlineOf(routineAround(promise)).calls.find((call) => {
    const arms = call.arguments?.[0];
    if (!arms || !ts.isArrayLiteralExpression(arms) || !arms.elements.some(isArm)) return false;
    const { returns, fails } = project.contracts.callees.of(call).behaviour ?? {};
    return typeof returns === 'object' && 'settlementOf' in returns && fails !== false;
  });
}

/** A deadline whose id is thrown away goes on after the work has won, and keeps the process alive. */
function leavesTimer(
  project: Project,
  { call, trace }: ValueTie,
  promise: ts.NewExpression,
  ways: readonly Way[],
): Looseness | undefined {
  const { parent } = outermost(call);
  const isThrownAway = (ts.isExpressionStatement(parent) || ts.isArrowFunction(parent)) && !trace.ownCalls.size;
  const isDeadline = ways.length === 1 && ways.every(({ holder, rejects }) => holder === call && rejects);
  const race =
    isThrownAway && isDeadline && project.contracts.types.mayHoldObject(call) ? raceOf(project, promise) : undefined;
  if (!race) return undefined;
  const onlyRejects = ways.flatMap(({ code }) => code.flatMap(callsIn)).filter(ts.isCallExpression).length <= 1;
  const isHarmless = onlyRejects && runsRegardless(project, call.getSourceFile());
  return { how: 'race', other: race, evidence: isHarmless ? 'brief' : 'scheduled' };
}

export const operationOwner: Owner = {
  leavesLoose(project, tie) {
    const promise = executorOf(project, tie.routine);
    if (!promise) return undefined;
    const outer = routineAround(promise);
    // A `finally` around the promise, or the teardown of an object, is no way of the executor's.
    const isOutside = (each: Routine): boolean => !contains(tie.routine, each);
    const ways = waysOf(project, tie.routine);
    const inWays = ways.flatMap(({ code }) => code);
    if (
      tie.kind === 'listener' &&
      isEndedInAny(
        tie,
        routinesIn(outer).filter((each) => isOutside(each) && !inWays.includes(each)),
      )
    )
      return undefined;
    if (tie.kind === 'listener') return leavesListener(project, tie, ways);
    return tie.kind === 'value' ? leavesValue(project, tie, ways) : leavesTimer(project, tie, promise, ways);
  },
};
