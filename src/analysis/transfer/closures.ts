// Making a closure that captures the value, and calling one.
import { placeKey } from '../../flow/facts.js';
import type { Closure, Operand } from '../../flow/graph.js';
import { HERE, type Path } from '../../utils/paths.js';
import { isAsync } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Tracker } from '../core/context.js';
import { isDirect } from '../core/matching.js';
import { isForeign } from '../core/origin.js';
import { carriesDuty, handOn, isAlive, isDependant, OVER, without, type Reference, type State } from '../core/state.js';
import type { Summary } from '../core/summary.js';
import { addsCount } from '../origins/annotated.js';
import { applyFate, applyOutput, entryFor, matchOf, useParts } from './apply-summary.js';
import { giveAway, lend, release } from './endings.js';
import { startWork, type Site } from './site.js';
import { overwrite, refer } from './stores.js';
import { fail, touch, use } from './uses.js';

/** Stores the value wherever a closure may, other than in its result. */
export function applyStores(
  tracker: Tracker,
  before: State,
  { outputs }: Summary,
  reference: Reference,
  node: ts.Node,
): State {
  let state = before;
  for (const output of outputs) {
    const { slot, since } = output;
    if (slot === undefined) continue;
    const root = typeof slot === 'number' ? undefined : tracker.body.graph.variables.get(slot);
    const store = since?.getSourceFile() === node.getSourceFile() ? since : node;
    state = applyOutput(tracker, state, output, reference, root && { root, path: HERE, node }, store);
  }
  return state;
}

function summaryOfCapture(tracker: Tracker, { node }: Closure, reference: Reference): Summary {
  const { root, path } = reference;
  return tracker.project.summaryOf(node, entryFor(tracker, root.binding ?? '', { reference, rest: path }));
}

/** What its maker may not do to a value, a closure may not do either, whenever it runs. */
function checkRights(tracker: Tracker, state: State, summary: Summary, reference: Reference): void {
  if (!isForeign(tracker.origin) || !isDirect(reference)) return;
  // By the time that it runs, its maker may have taken a count for it to give up.
  const { project, body } = tracker;
  if (body.graph.operations.some((each) => each.kind === 'call' && addsCount(project, each.node)) && !summary.write)
    return;
  const { counts, innerCounts } = state;
  applyFate(
    tracker,
    { references: [reference], status: 'held', loans: [], counts, innerCounts },
    { summary, reference, isComplete: true },
  );
}

/** Reports a closure over a value that is already gone. */
function checkCapture(tracker: Tracker, before: State, summary: Summary, reference: Reference): State {
  const { root } = reference;
  // A variable that can change may hold something else by the time that the closure runs.
  if (root.isReassigned || root.isAssignedByClosure || root.kind === 'this') return before;
  // A closure inside a closure needs the value for the outer one too.
  if (root.kind === 'outer' && !(tracker.origin.role && tracker.origin.isAnnotated && isAlive(before))) return before;
  const { move } = summary;
  if (move && !summary.lock && before.status === 'consumed')
    return fail(tracker, { kind: 'use-after-move', at: move, subject: move, other: before.cause ?? move });
  const state = summary.touch ? touch(tracker, before, reference, summary.touch) : before;
  if (tracker.origin.isAnnotated) checkRights(tracker, state, summary, reference);
  if (tracker.origin.isAnnotated && state.status === 'released' && summary.release && !summary.use)
    return release(tracker, state, reference, { node: summary.release, finality: 'final' });
  const needed = summary.use ?? summary.vacancy?.node;
  return useParts(tracker, needed ? use(tracker, state, reference, needed) : state, summary, reference, undefined);
}

function capture(tracker: Tracker, before: State, closure: Closure, reference: Reference): State {
  const { node, target } = closure;
  const { root, path, isUncertain, isMutable, isReplaceable, region, ended } = reference;
  if (reference.role === 'lock') return OVER;
  const summary = summaryOfCapture(tracker, closure, reference);
  const checked = summary.fate === 'open' ? OVER : checkCapture(tracker, before, summary, reference);
  if (!isAlive(checked) || checked === OVER) return checked;
  const state = applyStores(tracker, checked, summary, reference, node);
  const givesBack = summary.outputs.some(
    ({ slot, role }) => slot === undefined && (role === 'self' || role === 'releaser'),
  );
  const takesDuty = carriesDuty(reference) && (givesBack || (summary.fate !== 'kept' && summary.fate !== 'doubt'));
  const mention = summary.touch ?? summary.write ?? summary.partRelease ?? summary.partMove;
  // A closure reaches a field through its object, and so does not keep the field's value.
  const needsValue = root.kind !== 'this' && (summary.use ?? (tracker.origin.isAnnotated ? mention : undefined));
  if (!takesDuty && !needsValue && !summary.reorder && summary.fate === 'kept') return state;
  if (takesDuty) tracker.trace.wrappers.add(node);
  const role = takesDuty ? 'releaser' : 'closure';
  const route = tracker.origin.isAnnotated ? placeKey(reference) : undefined;
  const terms = tracker.origin.isAnnotated && {
    isMutable,
    isReplaceable,
    region,
    ended: root.isAssignedByClosure ? ended : undefined,
  };
  return refer(state, target, {
    reference: { root, path, role, isUncertain, ...terms, closure: { node, summary, captured: reference.role, route } },
    rest: HERE,
  });
}

export function transferClosure(tracker: Tracker, before: State, operation: Closure): State {
  let state = overwrite(before, operation.target);
  for (const reference of before.references) {
    const isSettled = reference.root.kind === 'this' && before.status === 'handed';
    const isFollowed = isDirect(reference) || !isDependant(reference);
    if (operation.captures.includes(reference.root) && isFollowed && !isSettled)
      state = capture(tracker, state, operation, reference);
  }
  return state;
}

/**
 * A closure that was made earlier sees what its variables are given now. A hoisted function that nothing
 * has been given yet is followed like a new closure. Any other may already be anywhere.
 */
export function showToCaptors(tracker: Tracker, before: State, { root }: Operand): State {
  const { index } = tracker;
  let state = before;
  for (const captor of root.kind === 'this' ? [] : root.captors) {
    for (const reference of captor.index < index ? before.references : []) {
      if (reference.root !== root || !carriesDuty(reference)) continue;
      const { root: name } = captor.target;
      if (name.kind === 'local' && !name.captors.length && (name.mentions[1] ?? 0) > index) {
        state = capture(tracker, state, captor, reference);
        continue;
      }
      const { fate, outputs } = summaryOfCapture(tracker, captor, reference);
      if (fate !== 'kept' || outputs.some(({ role }) => role === 'self')) state = handOn(state);
    }
  }
  return state;
}

/** Runs a function whose summary is known, as part of a call. `to` is where its result goes inside that of the call. */
export function run(
  site: Site,
  before: State,
  routine: ts.Node,
  summary: Summary,
  reference: Reference,
  to: Path | undefined,
): State {
  const { tracker, operation, results } = site;
  const { node } = operation;
  const isComplete = !isAsync(routine) || ts.isAwaitExpression(node.parent);
  const state = applyFate(tracker, before, { summary, reference, isComplete });
  const returned = summary.outputs.filter(({ slot }) => slot === undefined);
  for (const output of to ? returned : []) {
    if (output.role !== 'pending')
      results.push({ ...matchOf(output, reference), rest: [...(to ?? []), ...output.path] });
  }
  const isPending = summary.lateUse !== undefined || returned.some(({ role }) => role === 'pending');
  if (state === OVER || summary.release || !(isPending || summary.lingers)) return state;
  const promise = to ?? (tracker.project.contracts.calls.returnsPromise(node) ? HERE : undefined);
  // The executor of a promise settles it when its timers and listeners are done.
  return promise && (isPending || ts.isNewExpression(node))
    ? startWork(site, state, reference, promise)
    : lend(state, node);
}

/** Calls a closure that captures the value. */
export function callClosure(site: Site, state: State, reference: Reference, to: Path | undefined): State {
  const { tracker, operation } = site;
  const { closure, role } = reference;
  if (closure) {
    const { node, summary, captured, route } = closure;
    const after = run(site, state, node, summary, { ...reference, role: captured, closure: undefined }, to);
    // It may have put something new in the place of what it ended.
    return summary.isRefilled && !isAlive(after) ? without(after, (each) => placeKey(each) === route) : after;
  }
  return role === 'releaser'
    ? giveAway(tracker, state, reference, operation.node)
    : use(tracker, state, reference, operation.node);
}
