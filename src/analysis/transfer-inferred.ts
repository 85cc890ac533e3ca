// Calls whose contract is learned from the callee's body, or guessed by convention.
import { follows, isReleaseName } from '../contracts/conventions.js';
import type { Finality } from '../contracts/resources.js';
import { parameterAt, parametersOf, signatureOf, type Routine } from '../utils/functions.js';
import { ANY, HERE, type Path } from '../utils/paths.js';
import { isAsync, isSuper, unwrap } from '../utils/syntax.js';
import { ts } from '../utils/typescript.js';
import { applyFate, applyOutput, applyReplacement, entryFor, matchOf } from './apply-summary.js';
import { doubt, giveAway, lend, release, settle } from './endings.js';
import { isDirect } from './matching.js';
import { operandAt, startWork, type Given, type Site } from './site.js';
import { carriesDuty, handOn, outlives, OVER, without, type State } from './state.js';
import { teardownsOf } from './teardown.js';
import type { Output, Summary } from './summary.js';
import { entrust } from './transfer-effects.js';
import { inspect, isUsableAfter, use } from './uses.js';

function summaryAt({ tracker }: Site, body: Routine, given: Given): Summary {
  const { source, reference, rest } = given;
  if (source === 'this') return tracker.project.summaryOf(body, entryFor(tracker, source, given));
  const signature = signatureOf(body);
  const isRest = parameterAt(signature, source)?.dotDotDotToken !== undefined;
  const slot = isRest ? parametersOf(signature).length - 1 : source;
  return tracker.project.summaryOf(body, entryFor(tracker, slot, { reference, rest: isRest ? [ANY, ...rest] : rest }));
}

/** Whether the object at a node releases what it keeps at `path` when it is itself released. */
function releasesMember({ tracker }: Site, node: ts.Node, path: Path, { role }: Output): boolean {
  const { project, origin } = tracker;
  if (!project.contracts.resources.at(node)) return false;
  const teardowns = teardownsOf(project.contracts, node);
  const entry = { slot: 'this', path, role, resource: origin.resource, isAnnotated: false };
  return !teardowns.length || teardowns.some((teardown) => project.summaryOf(teardown, entry).fate !== 'kept');
}

function applyOutputs(site: Site, before: State, given: Given, { outputs, lateUse, lingers }: Summary): State {
  const { tracker, operation, results } = site;
  const { node } = operation;
  const { reference } = given;
  let state = before;
  let isPending = lateUse !== undefined;
  for (const output of outputs) {
    const { slot, path, role } = output;
    const isResult = slot === undefined || (slot === 'this' && ts.isNewExpression(node));
    const holder = typeof slot === 'number' || slot === 'this' ? operandAt(operation, slot) : undefined;
    const object = isResult ? node : holder?.root.kind === 'local' && !holder.path.length ? holder.node : undefined;
    const match = matchOf(output, reference);
    if (role === 'pending' && isResult && !path.length) isPending = true;
    else if (role === 'pending') state = settle(state, reference);
    else if (object && path.length && carriesDuty(match.reference) && releasesMember(site, object, path, output)) {
      const owner = {
        ...output,
        path: HERE,
        role: 'owner',
        isUncertain: role === 'releaser' || output.isUncertain,
      } as const;
      state = giveAway(tracker, state, match.reference, node);
      if (isResult) results.push(matchOf(owner, reference));
      else state = applyOutput(tracker, state, owner, reference, holder, node);
    } else if (isResult) results.push({ ...match, rest: path });
    else state = applyOutput(tracker, state, output, reference, holder, node);
  }
  if (isPending && reference.role !== 'pending') state = startWork(site, state, reference);
  return lingers ? lend(state, node) : state;
}

function isComplete({ operation }: Site, body: Routine): boolean {
  return !isAsync(body) || ts.isAwaitExpression(operation.node.parent);
}

function applyBody(site: Site, before: State, given: Given, body: Routine): State {
  const { reference, operand, rest } = given;
  // A promise that is passed on is taken to be awaited there.
  if (reference.role === 'pending') return settle(before, reference);
  const summary = summaryAt(site, body, given);
  const node = rest.length && given.source === 'this' ? site.operation.node : operand.node;
  let state = applyFate(site.tracker, before, { summary, reference, node, isComplete: isComplete(site, body) });
  if (state !== OVER) state = applyOutputs(site, state, given, summary);
  return applyReplacement(state, summary, reference);
}

/** Whether a method releases its receiver, and for good. */
function finalityOf({ tracker, callee }: Site, { reference, operand }: Given): Finality | undefined {
  const { project, origin } = tracker;
  const resource =
    (reference.role === 'self' ? origin.resource : undefined) ?? project.contracts.resources.at(operand.node);
  if (resource && !resource.releasedBy) return resource.releases.get(callee.name);
  // A callee may know the value by a wider type than its caller does.
  if (!isReleaseName(callee.name) || !(origin.role ?? reference.role === 'owner')) return undefined;
  return follows('disposes', callee.name) ? 'final' : 'soft';
}

/** Makes the result of a call with no body a promise of work on the value, or the value again. */
export function guessResult(site: Site, state: State, given: Given): State {
  const { tracker, operation, callee, results } = site;
  const { calls, annotations } = tracker.project.contracts;
  const { reference, source, rest } = given;
  if (state === OVER || reference.role === 'pending') return state;
  const isStated = callee.behaviour?.returns !== undefined || annotations.ofCallResult(operation.node).length > 0;
  if (!isStated && !follows('produces', callee.name) && calls.passesThrough(operation.node, source))
    results.push(given);
  const isWork =
    !rest.length && !follows('waits', callee.name) && !state.isPromised && calls.returnsPromise(operation.node);
  return isWork ? startWork(site, state, reference) : state;
}

function isHarmless({ tracker, callee }: Site): boolean {
  const { name, body, behaviour } = callee;
  if (follows('harmless', name) || follows('showsState', name) || isReleaseName(name) || isUsableAfter(tracker, name))
    return true;
  // A store may be filled again, and a method that calls nothing and cannot throw reads plain data.
  if (tracker.origin.resource?.isStore && !behaviour) return true;
  const operations = body ? tracker.project.lowering.graphOf(body).operations : [];
  return !!body && !operations.some((each) => each.kind === 'call' || (each.kind === 'leave' && each.by === 'throw'));
}

/** Calls a method of the value. Whatever else its body does with `this` is the object's own business. */
function callMethod(site: Site, before: State, given: Given): State {
  const { tracker, operation, callee, results } = site;
  const { reference, operand } = given;
  const { name, body, signature } = callee;
  const finality = finalityOf(site, given);
  if (finality) return release(tracker, before, reference, { node: operand.node, finality, method: name });
  if (follows('disarms', name) && carriesDuty(reference)) {
    if (reference.role !== 'self') return without(before, (each) => each === reference);
    if (!tracker.project.contracts.calls.passesThrough(operation.node, 'this') || !before.scope) return before;
    // The result carries the duty on, and the variable no longer has it.
    results.push(given);
    return without({ ...before, scope: undefined }, (each) => each === reference);
  }
  if (!isDirect(reference) && reference.role !== 'holder') return before;
  if (follows('opens', name) && before.status === 'released') return OVER;
  const state = isHarmless(site) ? before : use(tracker, before, reference, operand.node);
  if (!signature) return giveAway(tracker, state, reference, operation.node);
  if (!body || reference.role !== 'self' || state === OVER) return guessResult(site, state, given);
  const summary = summaryAt(site, body, given);
  if (summary.fate === 'released' && isComplete(site, body))
    return release(tracker, state, reference, { node: operand.node, finality: 'final' });
  const outputs = summary.outputs.filter(
    ({ slot, role, path }) => slot === undefined && !path.length && role !== 'closure' && role !== 'releaser',
  );
  const lateUse = follows('waits', name) ? undefined : summary.lateUse;
  const isFluent = callee.declaration?.type?.kind === ts.SyntaxKind.ThisType;
  return isFluent
    ? guessResult(site, state, given)
    : applyOutputs(site, state, given, { fate: 'kept', outputs, ...(lateUse && { lateUse }) });
}

function applyConvention(site: Site, before: State, given: Given): State {
  const { tracker, operation, callee } = site;
  const { reference, source } = given;
  const { receiver, node } = operation;
  if (source === 'this') {
    // A method out of sight may release or replace what its object holds.
    const isInherited = isSuper(unwrap(node.expression)) || reference.root.kind === 'this';
    if (before.status !== 'held' && before.status !== 'handed') return without(before, (each) => each === reference);
    return isInherited || outlives(reference) ? before : giveAway(tracker, before, reference, node);
  }
  if (follows('asksAbout', callee.name)) return inspect(before);
  const store =
    receiver && follows('stores', callee.name) ? tracker.project.contracts.resources.at(receiver.node) : undefined;
  if (store?.isStore) return guessResult(site, entrust(site, before, given, 'owner'), given);
  const isTaken =
    !callee.signature ||
    reference.role === 'releaser' ||
    (follows('stores', callee.name) && (!!store || !tracker.project.isStrict));
  if (isTaken && !(tracker.origin.isAnnotated && !store && callee.signature && reference.role === 'self')) {
    return guessResult(site, giveAway(tracker, before, reference, node), given);
  }
  const state = settle(before, reference);
  if (ts.isNewExpression(node) && tracker.project.contracts.resources.at(node) && carriesDuty(reference))
    return handOn(state);
  return guessResult(
    site,
    isDirect(reference) && reference.role !== 'self' ? state : doubt(tracker, state, node),
    given,
  );
}

export function applyInferred(site: Site, state: State, given: Given): State {
  const { body, behaviour } = site.callee;
  const { source, rest, reference } = given;
  if (source === 'this' && !rest.length) return callMethod(site, state, given);
  if (behaviour) return state;
  if (body && (reference.role !== 'releaser' || !rest.length)) {
    const after = applyBody(site, state, given, body);
    // Whoever is given a closure that releases the value is taken to call it.
    return reference.role === 'releaser' ? giveAway(site.tracker, after, reference, site.operation.node) : after;
  }
  return applyConvention(site, state, given);
}
