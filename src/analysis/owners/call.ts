// A call owns what its body starts, and ends at each exit.
import { follows, isReleaseName } from '../../contracts/conventions.js';
import { placeKey } from '../../flow/facts.js';
import { classOfThis, hasBody, resultsOf, routineAround } from '../../utils/functions.js';
import { destinationAt, isAsync, isCall, isConditional, lastName, outermost } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Body, Traced } from '../core/context.js';
import type { Origin } from '../core/origin.js';
import { isExceptional, outlives } from '../core/state.js';
import { isSpeltOut } from '../core/trace.js';
import { isReturned } from '../origins/derived-holds.js';
import { isPlainlyDropped } from '../origins/holds.js';
import { provenanceOfSource } from '../origins/provenance.js';
import { listensToLasting, registrationsOf } from '../origins/registrations.js';
import { leftByCall } from './call-ties.js';
import type { Acquired, Owner } from './owner.js';

/** Whether the value ends with what made it, and the routine releases that. For the duty `in-parent`, making it is enough. */
function endsWithParent({ project, graph: { operations } }: Body, { index, duty }: Origin): boolean {
  const made = operations[index];
  const parent = made?.kind === 'call' ? made.receiver : undefined;
  if (duty === 'in-parent') {
    if (!parent || parent.root.kind === 'local' || parent.root.kind === 'temporary') return true;
  } else if (made?.kind !== 'call' || !project.contracts.callees.of(made.node).behaviour?.endsWithReceiver)
    return false;
  return operations.some((each) => {
    const isRelease = each.kind === 'call' && isReleaseName(lastName(each.node.expression));
    const released = isRelease ? each.receiver : each.kind === 'scope' ? each.source : undefined;
    return !!parent && !!released && placeKey(released) === placeKey(parent);
  });
}

/** Whether the routine shows that it means to release the value. Cleaning up after a failure does not. */
function meansToRelease({ body, origin: { resource, place, duty }, hold, trace }: Acquired): boolean {
  // That a callback may end it, for a reason of its own, does not show that a value of an unknown type must be ended.
  if (hold.isSlight && trace.releases.length > 0 && trace.releases.every(({ node }) => isInCallback(body, node)))
    return false;
  if (trace.ends.some(({ state }) => state.references.some((each) => each.role === 'releaser' && outlives(each))))
    return true;
  // What usually ends by itself may be cut short on some paths and left to end on the others.
  if (duty === 'in-call')
    return trace.releases.some(
      ({ node, state, isUncertain }) =>
        !isUncertain &&
        !isExceptional(state.departure) &&
        !isConditional(node) &&
        routineAround(node) === body.graph.routine,
    );
  // Naming a lock's guard shows that it was meant to be released through that name.
  if (resource?.isGuard && ts.isVariableDeclaration(outermost(place.node).parent)) return true;
  return trace.releases.some(({ state, node }) => !isExceptional(state.departure) && !isOnRequest(body, node));
}

function isInCallback({ project }: Body, release: ts.Node): boolean {
  return isCall(release) && !!project.contracts.callees.of(release).behaviour?.callbacks;
}

/** Whether a release only answers an event that the caller need not provide, as that of an optional signal. */
function isOnRequest({ project }: Body, release: ts.Node): boolean {
  const isOptional = ts.isOptionalChain(release) || isConditional(release);
  return (
    isOptional && isCall(release) && registrationsOf(project, release).some((each) => listensToLasting(project, each))
  );
}

/** Whether the value listens to something that the routine or its object has made, and so goes when that does. */
function mayGoWithSource({ body: { project, graph }, origin: { resource, place, isAnnotated } }: Acquired): boolean {
  const { node } = place;
  const isListener =
    (!!resource?.isToken || !!resource?.isStore) &&
    !resource.isGuard &&
    isCall(node) &&
    follows('listens', lastName(node.expression));
  return (
    isListener &&
    !isAnnotated &&
    !project.isStrict &&
    provenanceOfSource(project, classOfThis(node) ?? graph.routine, node) === 'made'
  );
}

/** A scope that collects such values cannot wait for an asynchronous function, and is not used by one that releases them. */
function managesItsKind({ body, others }: Acquired): boolean {
  const isReleasedAlike = ({ origin, trace }: Traced): boolean =>
    origin.resource?.duty === 'when-managed' && trace.releases.length > 0;
  return isAsync(body.graph.routine) || others.some(isReleasedAlike);
}

/** Whether the routine only sets something going that may go on for good, and takes no result from it. */
export function isLeftRunning({ origin, hold, trace }: Acquired): boolean {
  if (trace.releases.length || origin.isAnnotated || origin.duty === 'when-managed') return false;
  if (origin.duty === 'in-owner' || origin.duty === 'when-released') return true;
  return hold.isLasting && [...trace.ownCalls].every((call) => ts.isExpressionStatement(outermost(call).parent));
}

/** Whether a value that only answers calls is dropped after its work, with no callback that could go on with it. */
function isDoneWith({ body, origin, trace }: Acquired): boolean {
  const { types } = body.project.contracts;
  const calls = [...trace.ownCalls];
  if (!origin.resource?.isPassive || !calls.length || !isPlainlyDropped(trace)) return false;
  const name = destinationAt(origin.place.node);
  const holder = [...body.graph.variables.values()].find(({ binding }) => binding === name);
  return (
    !!holder && !holder.captors.length && !calls.some((call) => call.arguments?.some((each) => types.isFunction(each)))
  );
}

/** Whether the routine returns a member that has a release of its own, through which its caller may end the whole. */
function returnsFacade({ body: { project, graph }, origin, hold }: Acquired): boolean {
  const name = destinationAt(origin.place.node);
  const isFacade = (result: ts.Expression): boolean =>
    ts.isPropertyAccessExpression(result) &&
    ts.isIdentifier(result.expression) &&
    project.lowering.resolve(result.expression) === name &&
    !!project.contracts.resources.at(result);
  return hold.evidence === 'derived' && !!name && hasBody(graph.routine) && resultsOf(graph.routine).some(isFacade);
}

/** A value that is made for the caller is lost if the routine throws, or its work rejects, before it can return it. */
function isLostOnFailure({ hold, trace }: Acquired): boolean {
  return hold.evidence === 'modelled' && isReturned(trace, 'self');
}

export const callOwner: Required<Owner> = {
  leavesLoose: leftByCall,
  owns: () => true,
  leaksOn(acquired, paths) {
    const { body, origin, hold, trace } = acquired;
    const { duty } = origin;
    if (endsWithParent(body, origin) || returnsFacade(acquired)) return [];
    const isRequired = duty === 'always' && hold.evidence !== 'memory' && !isLeftRunning(acquired);
    const failures = paths.filter(({ state }) => isExceptional(state.departure));
    const isDue =
      isRequired ||
      meansToRelease(acquired) ||
      isDoneWith(acquired) ||
      (duty === 'when-managed' && managesItsKind(acquired));
    if (!isDue)
      return duty === 'when-released' && isLostOnFailure(acquired)
        ? failures.filter(({ state }) => state.departure?.by !== 'call')
        : [];
    // A subscription that is meant to go on after the routine is not lost by every failure on the way there.
    if (
      origin.resource?.isToken &&
      !isRequired &&
      !origin.resource.isGuard &&
      trace.releases.every(({ isUncertain }) => isUncertain)
    )
      return paths.filter(({ state }) => !isExceptional(state.departure));
    if (mayGoWithSource(acquired)) return paths.filter(isSpeltOut);
    // What may only have been looked up is the routine's to release just where it fails before its own release.
    return duty === 'if-thrown' ? failures : paths;
  },
};
