// Closures: making one, calling one, and passing one to a callee that says when it runs.
import { follows } from '../contracts/conventions.js';
import { declarationsOf } from '../contracts/symbols.js';
import type { Closure } from '../flow/graph.js';
import type { Callback } from '../libraries/model.js';
import { implementationOf, type Routine } from '../utils/functions.js';
import { ANY, HERE } from '../utils/paths.js';
import { isAsync, isClosure, unwrap } from '../utils/syntax.js';
import { ts } from '../utils/typescript.js';
import { applyFate, applyOutput, entryFor, matchOf } from './apply-summary.js';
import type { Tracker } from './context.js';
import { doubt, giveAway, lend } from './endings.js';
import { elementsIn, referencesIn, type Match } from './matching.js';
import { startWork, type Site } from './site.js';
import { carriesDuty, OVER, type Reference, type State } from './state.js';
import { overwrite, refer } from './stores.js';
import type { Summary } from './summary.js';
import { fail, touch, use } from './uses.js';

/** Stores the value wherever a closure may, other than in its result. */
function applyStores(
  tracker: Tracker,
  before: State,
  { outputs }: Summary,
  reference: Reference,
  node: ts.Node,
): State {
  let state = before;
  for (const output of outputs) {
    if (output.slot === undefined) continue;
    const root = typeof output.slot === 'number' ? undefined : tracker.body.graph.variables.get(output.slot);
    const isHere = output.since?.getSourceFile() === node.getSourceFile();
    state = applyOutput(
      tracker,
      state,
      output,
      reference,
      root && { root, path: HERE, node },
      isHere && output.since ? output.since : node,
    );
  }
  return state;
}

function capture(tracker: Tracker, before: State, { node, target }: Closure, reference: Reference): State {
  const { root, path } = reference;
  const summary = tracker.project.summaryOf(node, entryFor(tracker, root.binding ?? '', { reference, rest: path }));
  // A variable that can change may hold something else by the time that the closure runs.
  const isFixed = !root.isReassigned && !root.isAssignedByClosure && root.kind !== 'this' && root.kind !== 'outer';
  let state = before;
  if (isFixed && summary.touch) state = touch(tracker, state, reference, summary.touch);
  if (isFixed && summary.use) state = use(tracker, state, reference, summary.use);
  if (state.status !== 'held' && state.status !== 'handed') return state;
  state = applyStores(tracker, state, summary, reference, node);
  const givesBack = summary.outputs.some(({ slot, role }) => slot === undefined && role === 'self');
  const takesDuty = carriesDuty(reference) && (givesBack || (summary.fate !== 'kept' && summary.fate !== 'doubt'));
  const dependsOnIt = summary.use ?? (tracker.origin.isAnnotated ? summary.touch : undefined) ?? summary.reorder;
  if (!takesDuty && !dependsOnIt && summary.fate === 'kept') return state;
  const role = takesDuty ? 'releaser' : 'closure';
  return refer(state, target, {
    reference: {
      root,
      path,
      role,
      isUncertain: reference.isUncertain,
      closure: { node, summary, captured: reference.role },
    },
    rest: HERE,
  });
}

export function transferClosure(tracker: Tracker, before: State, operation: Closure): State {
  let state = overwrite(before, operation.target);
  for (const reference of before.references) {
    if (operation.captures.includes(reference.root) && reference.role !== 'cursor')
      state = capture(tracker, state, operation, reference);
  }
  return state;
}

/** Where the result of a callback goes inside that of the call, if anywhere. */
type Destination = Match['rest'] | undefined;

/** Runs a routine whose summary is known, as part of a call. */
function run(
  site: Site,
  before: State,
  routine: ts.Node,
  summary: Summary,
  reference: Reference,
  to: Destination,
): State {
  const { tracker, operation, results } = site;
  const isComplete = !isAsync(routine) || ts.isAwaitExpression(operation.node.parent);
  let state = applyFate(tracker, before, { summary, reference, isComplete });
  if (state === OVER) return state;
  let isPending = summary.lateUse !== undefined;
  for (const output of summary.outputs) {
    if (output.slot !== undefined) continue;
    if (output.role === 'pending') isPending = true;
    else if (to) results.push({ ...matchOf(output, reference), rest: [...to, ...output.path] });
  }
  const isPromised = to ?? (tracker.project.contracts.calls.returnsPromise(operation.node) ? HERE : undefined);
  if (isPending || summary.lingers) {
    const isAwaitable = isPromised && (isPending || ts.isNewExpression(operation.node));
    state = isAwaitable ? startWork(site, state, reference, isPromised) : lend(state, operation.node);
  }
  return state;
}

/** Calls a closure that captures the value. */
export function callClosure(site: Site, state: State, reference: Reference, to: Destination): State {
  const { tracker, operation } = site;
  const { closure, role } = reference;
  if (closure)
    return run(
      site,
      state,
      closure.node,
      closure.summary,
      { ...reference, role: closure.captured, closure: undefined },
      to,
    );
  return role === 'releaser'
    ? giveAway(tracker, state, reference, operation.node)
    : use(tracker, state, reference, operation.node);
}

function destinationOf({ result }: Callback): Destination {
  return result === 'element' ? [ANY] : result && HERE;
}

/** Passes a closure that captures the value to a callee whose model says when it runs. */
export function passClosure(site: Site, before: State, reference: Reference, callback: Callback): State {
  const { tracker, operation, callee, results } = site;
  const { types } = tracker.project.contracts;
  const { receiver, node } = operation;
  const isChained = receiver !== undefined && types.isPromise(types.at(receiver.node));
  if (callback.runs === 'later' || isChained) {
    if (reference.role === 'releaser') return giveAway(tracker, before, reference, node);
    if (isChained)
      return startWork(
        site,
        reference.closure?.summary.fate === 'doubt' ? doubt(tracker, before, node) : before,
        reference,
      );
    // A listener on the value itself ends with it.
    if (receiver && referencesIn(before, receiver).some((each) => carriesDuty(each.reference))) return before;
    results.push({
      reference: { root: reference.root, path: reference.path, role: 'pending', loan: node },
      rest: HERE,
    });
    const marked = before.references.map((each) =>
      each.closure && each.closure === reference.closure ? { ...each, loan: node } : each,
    );
    return doubt(tracker, lend({ ...before, references: marked }, node), node);
  }
  const summary = reference.closure?.summary;
  const repeats = callback.runs === 'each' && !follows('stopsEarly', callee.name);
  if (
    repeats &&
    summary?.reorder &&
    receiver &&
    referencesIn(before, receiver).some(({ rest, reference: { role } }) => !rest.length && role === 'self')
  ) {
    return fail(tracker, { kind: 'write-while-iterating', at: summary.reorder, subject: summary.reorder, other: node });
  }
  // A callback that may run for no element may release nothing, but a second run would use what the first has moved.
  if (repeats && summary?.release && !tracker.origin.resource?.releaseOnce)
    return giveAway(tracker, before, reference, node);
  const state = callClosure(site, before, reference, destinationOf(callback));
  return repeats && state.status !== before.status ? callClosure(site, state, reference, undefined) : state;
}

function routineAt({ project }: Tracker, argument: ts.Expression): Routine | undefined {
  const node = unwrap(argument);
  if (isClosure(node)) return node;
  const declarations = ts.isIdentifier(node) ? declarationsOf(project.contracts.symbols.at(node)) : [];
  return declarations.map(implementationOf).find((each) => each);
}

/** Gives the value to the callbacks of a call, if it is an element of the receiver or what the receiver resolves to. */
export function feedCallbacks(site: Site, before: State): State {
  const { tracker, operation } = site;
  const { receiver, node } = operation;
  let state = before;
  node.arguments?.forEach((argument, position) => {
    const callback = tracker.project.contracts.calls.callbackAt(node, position);
    callback?.parameters?.forEach((kind, slot) => {
      if (!receiver || (kind !== 'element' && kind !== 'receiver')) return;
      const matches = kind === 'element' ? elementsIn(before, receiver) : referencesIn(before, receiver);
      for (const match of matches.filter(({ reference }) => kind === 'element' || carriesDuty(reference))) {
        const routine = routineAt(tracker, argument);
        const summary = routine && tracker.project.summaryOf(routine, entryFor(tracker, slot, match));
        // A promise's callback has not run yet, and the nodes of a named function may be in another file.
        const isCertain = kind === 'element' && isClosure(unwrap(argument));
        const reference = isCertain ? match.reference : { ...match.reference, isUncertain: true };
        if (!routine || !summary) state = giveAway(tracker, state, reference, node);
        else
          state = run(
            site,
            applyStores(tracker, state, summary, reference, node),
            routine,
            summary,
            reference,
            destinationOf(callback),
          );
      }
    });
  });
  return state;
}
