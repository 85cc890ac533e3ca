// An effect owns what its callback starts, until its cleanup. A component owns what its set-up, its handlers and its
// refs and memos start, until it is unmounted.
import { follows } from '../../contracts/conventions.js';
import {
  argumentAround,
  classOfThis,
  hasBody,
  parametersOf,
  resultsOf,
  routineAround,
  signatureOf,
} from '../../utils/functions.js';
import { memoize, memoizeWeakly } from '../../utils/memo.js';
import {
  callsIn,
  contains,
  descendants,
  destinationAt,
  isAccess,
  isCall,
  isInLoop,
  keyOfName,
  lastName,
  receiverOf,
  rootOf,
  unwrap,
  type Call,
} from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Project } from '../core/context.js';
import { isExceptional, outlives } from '../core/state.js';
import { callsNamed } from '../origins/callers.js';
import { cleanupsIn, componentAround, effectAround, isResultIgnored, type EffectSite } from '../origins/components.js';
import { functionsAt, isUnguarded, reachedFrom, routinesIn } from '../origins/function-values.js';
import { isOnGlobal, resolveTerm } from '../origins/keys.js';
import { provenanceOfSource } from '../origins/provenance.js';
import { endsRegistration, isOnce, waitsOnGlobal } from '../origins/registrations.js';
import type { Looseness, Owner } from './owner.js';
import { isRenderedOnce } from './program.js';
import {
  endsByItself,
  followListener,
  isEndedAnywhere,
  isEndedBy,
  isEndedInAny,
  isKeptOnlyIn,
  provenanceOfListener,
  rearms,
  type ListenerTie,
  type Tie,
  type ValueTie,
} from './ties.js';
import { evidenceForKeptTimer } from './timers.js';

function scopeAround(project: Project, node: ts.Node): ts.Node | undefined {
  const effect = effectAround(project, node);
  const outer = effect && routineAround(effect.call);
  return componentAround(project, node) ?? (outer && (classOfThis(effect.call) ?? outer));
}

const cleanupCodeOf = memoizeWeakly((project: Project) =>
  memoize((scope: ts.Node) => {
    const own = cleanupsIn(project, scope).flatMap((each) => functionsAt(project, each));
    return { own: new Set<ts.Node>(own), reached: reachedFrom(project, own) };
  }),
);

function isInCleanup(project: Project, scope: ts.Node, node: ts.Node): boolean {
  return !!ts.findAncestor(node, (each) => cleanupCodeOf(project)(scope).own.has(each));
}

/** The cleanup of its own effect is the likeliest to end a tie, so that is asked first. */
function isEndedByCleanup(project: Project, tie: Tie, scope: ts.Node): boolean {
  const effect = effectAround(project, tie.call);
  return (
    (!!effect?.returnsCleanup && isEndedBy(project, tie, resultsOf(effect.callback))) ||
    isEndedInAny(tie, cleanupCodeOf(project)(scope).reached)
  );
}

/** Whether an effect runs again while the source stays the same, so that listeners pile up even on its component's own. */
function runsAgain({ call, returnsCleanup }: EffectSite, source: ts.Expression | undefined): boolean {
  const dependencies = call.arguments?.[1];
  const isSource = (each: ts.Expression): boolean => !!source && rootOf(each).getText() === rootOf(source).getText();
  return (
    returnsCleanup &&
    !!dependencies &&
    ts.isArrayLiteralExpression(dependencies) &&
    !dependencies.elements.every(isSource)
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
    runsAgain(effect, tie.registration.source?.node) &&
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

/**
 * Whether a function that ends a tie may be run by a cleanup out of sight: one that an effect takes out of
 * a collection, or that of a hook's user, who is given the function.
 */
function mayBeEndedUnseen(project: Project, tie: Tie, scope: ts.Node): boolean {
  const isPicked = (cleanup: ts.Node): boolean => isAccess(cleanup) && !functionsAt(project, cleanup).length;
  const given = hasBody(scope) ? resultsOf(scope).map(unwrap).filter(ts.isObjectLiteralExpression) : [];
  const isOfHook = ({ expression }: Call): boolean => {
    const { root } = resolveTerm(project, { node: expression });
    return typeof root === 'object' && isCall(root) && project.contracts.callees.of(root).body === scope;
  };
  const isRunByUser = (property: ts.ObjectLiteralElementLike): boolean =>
    !!property.name &&
    isEndedBy(project, tie, [property]) &&
    (follows('hearsEnd', keyOfName(property.name)) ||
      callsNamed(project)(keyOfName(property.name)).some((call) => isOfHook(call) && isInOwnCleanup(project, call)));
  return (
    isEndedByRef(project, tie) ||
    (cleanupsIn(project, scope).some(isPicked) && isEndedAnywhere(project, tie, scope)) ||
    given.some(({ properties }) => properties.some(isRunByUser))
  );
}

/** Whether the routine that starts a tie is a ref callback that also ends it. That is called with nothing when its element goes. */
function isEndedByRef({ contracts: { types } }: Project, tie: Tie): boolean {
  const [element, other] = parametersOf(signatureOf(tie.routine));
  const takesElement = !!element && !other && !types.isAlwaysObject(element) && types.mayHave(element, 'nodeType');
  return takesElement && !types.isAny(element) && tie.isEndedIn(tie.routine);
}

function isInOwnCleanup(project: Project, node: ts.Node): boolean {
  const scope = scopeAround(project, node);
  return !!scope && isInCleanup(project, scope, node);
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
  // An effect has a cleanup for what it starts itself.
  return { ...fault, evidence: evidenceForKeptTimer(project, tie, !!effect?.returnsCleanup) };
}

/** Whether code is in an effect that runs once, in a component that is never unmounted. */
function lastsAsLongAsPage(project: Project, node: ts.Node, scope: ts.Node): boolean {
  const dependencies = project.isStrict ? undefined : effectAround(project, node)?.call.arguments?.[1];
  const runsOnce = !!dependencies && ts.isArrayLiteralExpression(dependencies) && !dependencies.elements.length;
  return runsOnce && isRenderedOnce(project, scope);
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
  leaksOn: (_, paths) => paths.filter(({ state }) => !isExceptional(state.departure)),
  leavesLoose(project, tie) {
    const scope = scopeAround(project, tie.call);
    if (!scope || isInCleanup(project, scope, tie.call) || lastsAsLongAsPage(project, tie.call, scope))
      return undefined;
    if (tie.kind === 'listener') return leavesListener(project, tie, scope);
    // What an effect keeps in a field is its object's.
    return ts.isClassLike(scope) ? undefined : leavesValue(project, tie, scope);
  },
};
