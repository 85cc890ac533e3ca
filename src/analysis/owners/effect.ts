// An effect owns what its callback starts, until its cleanup. A component owns what its set-up, its handlers and its
// refs and memos start, until it is unmounted.
import { argumentAround, hasBody, resultsOf, routineAround } from '../../utils/functions.js';
import {
  assignmentsIn,
  callsIn,
  contains,
  descendants,
  destinationAt,
  isAccess,
  isInLoop,
  lastName,
  receiverOf,
  rootOf,
  type Call,
} from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Project } from '../core/context.js';
import { isExceptional, outlives } from '../core/state.js';
import { effectAround, isResultIgnored, type EffectSite } from '../origins/components.js';
import { isUnguarded, routinesIn } from '../origins/function-values.js';
import { isOnGlobal } from '../origins/keys.js';
import { provenanceOfSource } from '../origins/provenance.js';
import { endsRegistration, isOnce, waitsOnGlobal } from '../origins/registrations.js';
import { isEndedByCleanup, isInCleanup, mayBeEndedUnseen, scopeAround } from './cleanups.js';
import type { Looseness, Owner } from './owner.js';
import { lastsAsLongAsPage } from './page.js';
import {
  endsByItself,
  followListener,
  isEndedAnywhere,
  isEndedBy,
  isKeptOnlyIn,
  provenanceOfListener,
  rearms,
  type ListenerTie,
  type Tie,
  type ValueTie,
} from './ties.js';
import { evidenceForKeptTimer } from './timers.js';

/** Whether an effect runs again while the source stays the same, so that listeners pile up even on its component's own. */
function runsAgain(
  { contracts }: Project,
  { call, callback, returnsCleanup }: EffectSite,
  source: ts.Expression | undefined,
): boolean {
  const dependencies = call.arguments?.[1];
  const isSource = (each: ts.Expression): boolean => !!source && rootOf(each).getText() === rootOf(source).getText();
  const isRenewed = assignmentsIn(callback).some(({ left }) => left.getText() === source?.getText());
  return (
    returnsCleanup &&
    !isRenewed &&
    !!dependencies &&
    ts.isArrayLiteralExpression(dependencies) &&
    !dependencies.elements.every((each) => isSource(each) || contracts.types.isFunction(each))
  );
}

/** The return by which an effect's callback leaves a listener on, although it gives a cleanup for it on another path. */
function returnWithoutCleanup(project: Project, tie: ListenerTie, { callback }: EffectSite): ts.Node | undefined {
  if (tie.routine !== callback || !isEndedBy(project, tie, resultsOf(callback))) return undefined;
  const { ends } = followListener(project, tie, (operation) => {
    if (operation.kind === 'call') return endsRegistration(project, operation.node, tie.registration);
    const isResult =
      operation.kind === 'assign' && operation.target.root.kind === 'result' && ts.isReturnStatement(operation.node);
    return isResult && isEndedBy(project, tie, [operation.node.expression]);
  });
  const open = ends.find(({ exit }) => exit?.isThrow === false);
  // `target?.addEventListener` has added nothing on the path that then finds no target.
  return open && !ts.isOptionalChain(tie.call) ? (open.state.departure?.node ?? callback) : undefined;
}

function leavesListener(project: Project, tie: ListenerTie, scope: ts.Node): Looseness | undefined {
  const effect = effectAround(project, tie.call);
  const isLasting = provenanceOfListener(project, tie, scope) === 'given';
  const isRepeated =
    !!effect &&
    runsAgain(project, effect, tie.registration.source?.node) &&
    provenanceOfListener(project, tie, effect.callback) === 'given';
  const isSoonOver =
    isOnce(project, tie.registration) &&
    !(tie.routine === effect?.callback && waitsOnGlobal(project, tie.registration));
  if (isSoonOver || (!isLasting && !isRepeated)) return undefined;
  const fault = { evidence: 'registered', how: effect ? 'effect' : 'component', other: effect?.call ?? scope } as const;
  if (!isEndedAnywhere(project, tie, scope))
    return effect || isOnGlobal(project, tie.registration) || tie.routine === scope ? fault : undefined;
  const skipping = effect?.returnsCleanup ? returnWithoutCleanup(project, tie, effect) : undefined;
  if (skipping) return { ...fault, how: 'exit', other: skipping };
  if (isEndedByCleanup(project, tie, scope))
    return effect && isLate(project, tie) ? { ...fault, how: 'late' } : undefined;
  const isGivenToNobody = routinesIn(scope).some(
    (each) => isResultIgnored(project, each) && hasBody(each) && isEndedBy(project, tie, resultsOf(each)),
  );
  const isSwitched =
    ts.isObjectLiteralExpression(scope) && isOnGlobal(project, tie.registration) && !endsByItself(project, tie);
  return isGivenToNobody || isSwitched ? fault : undefined;
}

/** Whether a tie starts after an effect has waited for outside work, with no test of whether the effect is over. */
function isLate({ contracts }: Project, { call, routine }: Tie): boolean {
  if (!isUnguarded(call)) return false;
  const isAfterAwait = descendants(routine, ts.isAwaitExpression).some(
    (each) => routineAround(each) === routine && each.pos < call.end && contracts.failures.canReject(each),
  );
  const around = argumentAround(routine)?.call;
  return isAfterAwait || (!!around && lastName(around.expression) === 'then');
}

/** Whether other code is shown the variable or ref that has a value, and so may end it. */
function isShownOutside(project: Project, { places }: ValueTie, scope: ts.Node): boolean {
  const isWhole = (name: ts.Identifier): boolean => !isAccess(name.parent) && !ts.isArrayLiteralExpression(name.parent);
  return places.some(
    ({ slot, path }) =>
      path.length > 0 &&
      typeof slot === 'object' &&
      descendants(scope, ts.isIdentifier).some(
        (name) => name !== slot && name.text === slot.text && project.lowering.resolve(name) === slot && isWhole(name),
      ),
  );
}

/** Whether nothing but a value's own callback ends it, which does so only if its time comes before the cleanup. */
function onlyEndsItself(tie: ValueTie, scope: ts.Node): boolean {
  const enders = routinesIn(scope).filter(
    (each) => each !== tie.routine && contains(tie.routine, each) && tie.isEndedIn(each),
  );
  return enders.length > 0 && !tie.trace.releases.length && enders.every((each) => contains(tie.call, each));
}

/** A release that is given something undoes one start, as `unobserve` does, so there must be one for each. */
function isPartlyEnded({ call, resource }: ValueTie, { callback }: EffectSite): boolean {
  const name = destinationAt(call)?.getText();
  const own = callsIn(callback).filter((each) => receiverOf(each)?.getText() === name);
  const starts = own.filter((each) => resource.startedBy?.includes(lastName(each.expression) ?? ''));
  const releases = own.filter((each) => resource.releases.has(lastName(each.expression) ?? ''));
  const isOfOne = (each: Call): boolean =>
    !!each.arguments?.length && !isInLoop(each) && !argumentAround(routineAround(each));
  return (
    releases.length > 0 &&
    releases.every(isOfOne) &&
    new Set(starts.map((each) => each.arguments?.[0]?.getText())).size > releases.length
  );
}

function leavesValue(project: Project, tie: ValueTie, scope: ts.Node): Looseness | undefined {
  const effect = effectAround(project, tie.call);
  const fault = { how: effect ? 'effect' : 'component', other: effect?.call ?? scope } as const;
  const isStored = tie.trace.ends.some(({ state }) =>
    state.references.some((each) => each.role === 'self' && outlives(each)),
  );
  if (!isKeptOnlyIn(tie, scope) || isShownOutside(project, tie, scope)) return undefined;
  if (isEndedByCleanup(project, tie, scope)) {
    if (tie.kind !== 'value' || !effect) return undefined;
    if (isStored && isLate(project, tie)) return { ...fault, how: 'late' };
    return isPartlyEnded(tie, effect) ? fault : undefined;
  }
  if (mayBeEndedUnseen(project, tie, scope)) return undefined;
  if (tie.kind === 'value')
    return isStored || (tie.routine === effect?.callback && onlyEndsItself(tie, scope)) ? fault : undefined;
  if (rearms(project, tie)) return { ...fault, evidence: 'scheduled' };
  if (!isStored || !isEndedAnywhere(project, tie, scope)) return undefined;
  return { ...fault, evidence: evidenceForKeptTimer(project, tie, !!effect?.returnsCleanup) };
}

export const effectOwner: Owner = {
  owns(acquired) {
    const {
      body: { project },
      origin: { place, duty },
      hold,
    } = acquired;
    const scope =
      hold.isLasting && (duty === 'always' || duty === 'in-owner' || duty === 'when-released')
        ? scopeAround(project, place.node)
        : undefined;
    if (
      !scope ||
      isInCleanup(project, scope, place.node) ||
      (hold.evidence !== 'modelled' && hold.evidence !== 'registered' && hold.evidence !== 'derived')
    )
      return false;
    // A handler may start what is meant to outlast its component.
    const isSetUp = !!effectAround(project, place.node) || routineAround(place.node) === scope;
    const isSubscription = acquired.origin.resource?.isToken === true || acquired.origin.resource?.isStore === true;
    return (
      isSetUp &&
      (!isSubscription || (duty === 'in-owner' && provenanceOfSource(project, scope, place.node) === 'given'))
    );
  },
  leaksOn({ body: { project }, origin: { place } }, paths) {
    const scope = scopeAround(project, place.node);
    const isForGood = !!scope && lastsAsLongAsPage(project, place.node, scope);
    return isForGood ? [] : paths.filter(({ state }) => !isExceptional(state.departure));
  },
  leavesLoose(project, tie) {
    const scope = scopeAround(project, tie.call);
    if (!scope || isInCleanup(project, scope, tie.call)) return undefined;
    // What an effect keeps in a field is its object's.
    if (tie.kind !== 'listener' && ts.isClassLike(scope)) return undefined;
    const looseness = tie.kind === 'listener' ? leavesListener(project, tie, scope) : leavesValue(project, tie, scope);
    return looseness && !lastsAsLongAsPage(project, tie.call, scope) ? looseness : undefined;
  },
};
