// Calls whose contract is learned from the callee's body.
import { teardownsOf } from '../../contracts/teardowns.js';
import { operandAt } from '../../flow/graph.js';
import { parameterAt, parametersOf, signatureOf, type Routine } from '../../utils/functions.js';
import { ANY, HERE } from '../../utils/paths.js';
import { isAsync, outermost } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import { carriesDuty, handOn, OVER, type State } from '../core/state.js';
import type { Output, Summary } from '../core/summary.js';
import { applyFate, applyOutput, applyReplacement, entryFor, matchOf } from './apply-summary.js';
import { doubt, giveAway, lend, settle } from './endings.js';
import { startWork, type Given, type Site } from './site.js';

export function summaryAt({ tracker }: Site, body: Routine, given: Given): Summary {
  const { source, reference, rest } = given;
  if (source === 'this') return tracker.project.summaryOf(body, entryFor(tracker, source, given));
  const signature = signatureOf(body);
  const isRest = parameterAt(signature, source)?.dotDotDotToken !== undefined;
  const slot = isRest ? parametersOf(signature).length - 1 : source;
  return tracker.project.summaryOf(body, entryFor(tracker, slot, { reference, rest: isRest ? [ANY, ...rest] : rest }));
}

function isAwaited({ operation: { node } }: Site): boolean {
  return !!ts.findAncestor(node, (each) => (ts.isAwaitExpression(each) ? true : each === outermost(node) && 'quit'));
}

function isGenerator(body: Routine): boolean {
  return signatureOf(body)?.asteriskToken !== undefined;
}

/** Whether the callee has run to its end when the caller goes on. */
export function isComplete(site: Site, body: Routine): boolean {
  return !isGenerator(body) && (!isAsync(body) || isAwaited(site));
}

/** Whether the object at a node releases what it keeps at `path` when it is itself released. */
function releasesMember({ tracker }: Site, node: ts.Node, { role, path }: Output): boolean {
  const { project, origin } = tracker;
  if (!project.contracts.resources.at(node)) return false;
  const teardowns = teardownsOf(project.contracts, node);
  const entry = { slot: 'this', path, role, resource: origin.resource, isAnnotated: false };
  return !teardowns.length || teardowns.some((teardown) => project.summaryOf(teardown, entry).fate !== 'kept');
}

/** Follows the value to one place where the callee has left it. */
function applyPlacement(site: Site, before: State, { reference }: Given, output: Output): State {
  const { tracker, operation, results } = site;
  const { node } = operation;
  const { slot, path, role } = output;
  const isResult = slot === undefined || (slot === 'this' && ts.isNewExpression(node));
  const holder = typeof slot === 'number' || slot === 'this' ? operandAt(operation, slot) : undefined;
  const object = isResult ? node : holder?.root.kind === 'local' && !holder.path.length ? holder.node : undefined;
  const isInside = path.length > 0 && carriesDuty({ ...reference, role });
  const isOwned = isInside && !!object && releasesMember(site, object, output);
  const placed: Output = isOwned
    ? { ...output, path: HERE, role: 'owner', isUncertain: role === 'releaser' || output.isUncertain }
    : output;
  if (isOwned && isResult) tracker.trace.wrappers.add(node);
  const state = isOwned ? giveAway(tracker, before, { ...reference, role }, node) : before;
  if (isResult) {
    results.push({ ...matchOf(placed, reference), rest: placed.path });
    return isInside && state !== OVER ? { ...state, isWrapped: true } : state;
  }
  // What another object keeps inside itself is its own affair.
  const isOwnAffair = isInside && !isOwned && !!holder?.path.length;
  return applyOutput(tracker, isOwnAffair ? handOn(state) : state, placed, reference, holder, node);
}

export function applyOutputs(site: Site, before: State, given: Given, body: Routine, summary: Summary): State {
  const { operation, results } = site;
  const { reference } = given;
  const isWork = ({ role, slot, path }: Output): boolean => role === 'pending' && slot === undefined && !path.length;
  let state = before;
  for (const output of summary.outputs)
    if (output.role !== 'pending') state = applyPlacement(site, state, given, output);
  if (summary.release) return state;
  if (isGenerator(body)) {
    // A generator does nothing until it is iterated, and until then it holds what it was given.
    if (summary.use) results.push({ reference: { ...reference, role: 'closure', closure: undefined }, rest: HERE });
    return state;
  }
  if (summary.lateUse ?? summary.outputs.some(isWork)) return startWork(site, state, reference);
  return summary.lingers && !ts.isNewExpression(operation.node) && !isAwaited(site)
    ? lend(state, operation.node)
    : state;
}

function isUnused(method: ts.MethodDeclaration, position: number): boolean {
  const name = parameterAt(method, position)?.name;
  return !!name && ts.isIdentifier(name) && !method.body?.getText().includes(name.text);
}

export function applyBody(site: Site, before: State, given: Given, body: Routine): State {
  const { tracker, operation } = site;
  const { reference, operand, rest, source } = given;
  // A promise that is passed on is taken to be awaited there.
  if (reference.role === 'pending') return settle(before, reference);
  const summary = summaryAt(site, body, given);
  // A method that has no use for a parameter declares it for its overrides.
  const isForOverrides = ts.isMethodDeclaration(body) && source !== 'this' && !rest.length && isUnused(body, source);
  if (isForOverrides && carriesDuty(reference)) return doubt(tracker, before, operation.node);
  const node = rest.length && source === 'this' ? operation.node : operand.node;
  let state = applyFate(tracker, before, { summary, reference, node, isComplete: isComplete(site, body) });
  if (state !== OVER) state = applyOutputs(site, state, given, body, summary);
  // Whoever is given a closure that releases the value is taken to call it.
  if (reference.role === 'releaser') state = giveAway(tracker, state, reference, operation.node);
  return applyReplacement(state, summary, reference);
}
