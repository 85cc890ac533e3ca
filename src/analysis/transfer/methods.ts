// A call of one of the value's own methods. Whatever else that does with `this` is the object's own business.
import { follows, isReleaseName } from '../../contracts/conventions.js';
import type { Finality } from '../../contracts/resource.js';
import type { Routine } from '../../utils/functions.js';
import { isAccess, keyOfAccess, outermost } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import { isDirect } from '../core/matching.js';
import { carriesDuty, OVER, without, type State } from '../core/state.js';
import { applyOutputs, isComplete, summaryAt } from './bodies.js';
import { giveAway, mayRelease, release } from './endings.js';
import type { Given, Site } from './site.js';
import { guessResult } from './unseen-callees.js';
import { isUsableAfter, use } from './uses.js';

/** Whether the method releases its receiver, and for good. */
function finalityOf({ tracker, callee }: Site, { reference, operand }: Given): Finality | undefined {
  const { project, origin } = tracker;
  const resource =
    (reference.role === 'self' ? origin.resource : undefined) ?? project.contracts.resources.at(operand.node);
  // A store may live on, but what it owned does not.
  if (reference.role === 'owner' && follows('disposes', callee.name)) return 'final';
  if (resource && !resource.releasedBy) {
    const finality = resource.releases.get(callee.name);
    if (finality !== 'soft' || !origin.isAnnotated || resource.isInferred || callee.behaviour) return finality;
    // Neither the name of this method, nor that of another beside it, weakens a contract.
    return follows('disposes', callee.name)
      ? 'final'
      : follows('stops', callee.name) && !callee.body
        ? undefined
        : finality;
  }
  // A callee may know the value by a wider type than its caller does.
  if (!isReleaseName(callee.name) || !(origin.role ?? reference.role === 'owner')) return undefined;
  return follows('disposes', callee.name) ? 'final' : 'soft';
}

/** A release that only prepares a command does nothing if that is dropped, and may yet if it is kept. */
function callRelease({ tracker, operation, callee }: Site, state: State, given: Given, finality: Finality): State {
  const { reference, operand } = given;
  const needed = reference.role === 'self' ? tracker.origin.resource?.releaseNeeds : undefined;
  const { parent } = outermost(operation.node);
  if (needed === undefined || (isAccess(parent) && keyOfAccess(parent) === needed))
    return release(tracker, state, reference, { node: operand.node, finality, method: callee.name });
  return ts.isExpressionStatement(parent) ? state : mayRelease(tracker, state, operand.node);
}

function isHarmless({ tracker, callee: { name, body, behaviour } }: Site): boolean {
  if (tracker.origin.isAnnotated) return isUsableAfter(tracker, name) || follows('showsState', name);
  const isNamedSo = follows('harmless', name) || follows('showsState', name) || isReleaseName(name);
  // A store may be filled again, and a method that calls nothing and cannot throw reads plain data.
  if (isNamedSo || isUsableAfter(tracker, name) || (tracker.origin.resource?.isStore && !behaviour)) return true;
  const operations = body && tracker.project.lowering.graphOf(body).operations;
  return operations?.every((each) => each.kind !== 'call' && (each.kind !== 'leave' || each.by !== 'throw')) ?? false;
}

/** `move()` lets a `using` variable go. Its result carries the duty on. */
function disarm({ tracker, operation, results }: Site, state: State, given: Given): State {
  const { reference } = given;
  const isFluent = reference.role === 'self' && tracker.project.contracts.calls.passesThrough(operation.node, 'this');
  if (isFluent) results.push(given);
  if (reference.role === 'self' && !state.scope)
    return isFluent ? state : giveAway(tracker, state, reference, operation.node);
  const disarmed = without({ ...state, scope: undefined }, (each) => each === reference);
  return isFluent || reference.role !== 'self' ? disarmed : giveAway(tracker, disarmed, reference, operation.node);
}

function applyOwnBody(site: Site, state: State, given: Given, body: Routine): State {
  const { tracker, callee } = site;
  const { node } = given.operand;
  const summary = summaryAt(site, body, given);
  if (summary.fate === 'open') return OVER;
  if (summary.fate === 'released' && isComplete(site, body))
    return release(tracker, state, given.reference, { node, finality: 'final' });
  // It closes itself when it is exhausted, or when it fails.
  const after = summary.release ? mayRelease(tracker, state, node) : state;
  if (callee.declaration?.type?.kind === ts.SyntaxKind.ThisType) return guessResult(site, after, given);
  const outputs = summary.outputs.filter(
    ({ slot, role, path }) => slot === undefined && !path.length && role !== 'closure' && role !== 'releaser',
  );
  const lateUse = follows('waits', callee.name) ? undefined : summary.lateUse;
  return applyOutputs(site, after, given, body, { fate: 'kept', outputs, ...(lateUse && { lateUse }) });
}

/** A child needs the value for whatever it could not do after its own release. */
function callChild(site: Site, before: State, given: Given): State {
  const { tracker, callee } = site;
  const { reference, operand } = given;
  const isUsable = tracker.project.contracts.resources.at(operand.node)?.usableAfter.includes(callee.name);
  return isUsable || isHarmless(site)
    ? before
    : guessResult(site, use(tracker, before, reference, operand.node), given);
}

/** Whether a method makes a released value work again. A model knows its library better than a name does. */
function revives({ tracker: { origin }, callee: { name } }: Site): boolean {
  return (
    !origin.isAnnotated && (follows('opens', name) || (!origin.resource?.authority && follows('setsUpAgain', name)))
  );
}

function start({ tracker, callee }: Site, state: State): State {
  return state.isIdle && tracker.origin.startedBy?.includes(callee.name) ? { ...state, isIdle: false } : state;
}

export function callMethod(site: Site, arrived: State, given: Given): State {
  const before = given.reference.role === 'self' ? start(site, arrived) : arrived;
  const { tracker, operation, callee } = site;
  const { reference, operand } = given;
  const { name, body, declaration } = callee;
  const finality = finalityOf(site, given);
  if (finality) return callRelease(site, before, given, finality);
  const mayDisarm = !tracker.origin.isAnnotated || !!before.scope || !operation.node.arguments?.length;
  if (follows('disarms', name) && mayDisarm && carriesDuty(reference)) return disarm(site, before, given);
  if (reference.role === 'child') return callChild(site, before, given);
  if (!isDirect(reference) && reference.role !== 'holder' && reference.role !== 'lease') return before;
  if (reference.role === 'self') tracker.trace.ownCalls.add(operation.node);
  if (before.status === 'released' && revives(site)) return OVER;
  const state = isHarmless(site) ? before : use(tracker, before, reference, operand.node);
  if (!declaration) return giveAway(tracker, state, reference, operation.node);
  return body && reference.role === 'self' && state !== OVER
    ? applyOwnBody(site, state, given, body)
    : guessResult(site, state, given);
}
