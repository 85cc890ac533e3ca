// Callees whose model says when their callbacks run, and what those are given.
import { destinationOf } from '../../contracts/calls.js';
import { declarationsOf } from '../../contracts/symbols.js';
import { operandAt } from '../../flow/graph.js';
import type { Callback } from '../../libraries/model.js';
import { implementationOf, parameterAt, type Routine } from '../../utils/functions.js';
import { HERE } from '../../utils/paths.js';
import { isAsync, isCall, isClosure, receiverOf, unwrap } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Project } from '../core/context.js';
import { elementPartsOf, elementsIn, referencesIn, visited, type Match } from '../core/matching.js';
import { carriesDuty, holderOf, OVER, type Reference, type State } from '../core/state.js';
import { entryFor } from './apply-summary.js';
import { applyStores, callClosure, run } from './closures.js';
import { doubt, giveAway, lend, move } from './endings.js';
import { store } from './stores.js';
import { startWork, type Site } from './site.js';
import { fail, use, write } from './uses.js';

/** Lends the value to work that starts after the call. The call's result, such as a timer, can cancel it but not await it. */
export function schedule({ operation: { node }, results }: Site, state: State, { root, path }: Reference): State {
  results.push({ reference: { root, path, role: 'pending', loan: node, isUncertain: true }, rest: HERE });
  return lend(state, node);
}

function passLater(site: Site, before: State, reference: Reference, { runs }: Callback): State {
  const { tracker, operation, callee } = site;
  const { receiver, node } = operation;
  const { closure } = reference;
  const { move, fate, isReplaced } = closure?.summary ?? {};
  // Many events come only once, and so does any listener whose options say so.
  const isMethod = !!receiver && !('function' in (callee.behaviour ?? {}));
  const repeats =
    runs === 'repeatedly' && (!isMethod || (tracker.origin.isAnnotated === true && node.arguments?.length === 2));
  if (repeats && move && (fate === 'moved' || fate === 'consumed') && !isReplaced) {
    return fail(tracker, { kind: 'use-after-move', at: move, subject: move, other: move });
  }
  if (reference.role === 'releaser') return giveAway(tracker, before, reference, node);
  // A listener on the value itself ends with it.
  if (receiver && referencesIn(before, receiver).some((each) => carriesDuty(each.reference))) return before;
  if (closure?.captured === 'view' && tracker.origin.isAnnotated)
    tracker.trace.borrowers.set(node, { region: reference.region });
  const references = before.references.map((each) =>
    each.closure && each.closure === closure ? { ...each, loan: node } : each,
  );
  return doubt(tracker, schedule(site, { ...before, references }, reference), node);
}

/** A promise's callback releases the value only if the promise settles that way. Both ways together cover it. */
function passToPromise(site: Site, state: State, reference: Reference, { when }: Callback): State {
  const { tracker, operation } = site;
  const { node } = operation;
  const summary = reference.closure?.summary;
  // Whoever awaits the new promise goes on after the callback.
  if (summary && tracker.origin.isAnnotated && when !== 'rejected')
    site.results.push({ reference: { ...reference, role: 'pending' }, rest: HERE });
  if (reference.role !== 'releaser')
    return startWork(site, summary?.fate === 'doubt' ? doubt(tracker, state, node) : state, reference);
  const earlier = receiverOf(node);
  const isRecovered = !!earlier && isCall(earlier) && tracker.project.contracts.calls.catchesRejection(earlier);
  const isPartial =
    when && summary?.release && !isRecovered && (state.coveredIf ?? when) === when && state.status === 'held';
  if (!isPartial) return giveAway(tracker, state, reference, node);
  tracker.trace.releases.push({ node, state, isUncertain: false });
  return { ...state, coveredIf: when };
}

/** The call's result holds the closure, as a generator holds its arguments. */
function passLazily({ tracker, operation, results }: Site, state: State, reference: Reference): State {
  if (reference.role === 'releaser') return giveAway(tracker, state, reference, operation.node);
  results.push({ reference: { ...reference, closure: undefined }, rest: HERE });
  return state;
}

/** Passes a closure that captures the value. */
export function passClosure(site: Site, before: State, reference: Reference, callback: Callback): State {
  const { tracker, operation } = site;
  const { types } = tracker.project.contracts;
  const { receiver, node } = operation;
  if (callback.runs === 'later' || callback.runs === 'repeatedly') return passLater(site, before, reference, callback);
  if (callback.runs === 'lazily') return passLazily(site, before, reference);
  if (receiver && types.isPromise(types.at(receiver.node))) return passToPromise(site, before, reference, callback);
  const { reorder, release } = reference.closure?.summary ?? {};
  const repeats = callback.runs === 'each' && !callback.stopsEarly;
  const isIterated =
    receiver && referencesIn(before, receiver).some((each) => !each.rest.length && each.reference.role === 'self');
  // An asynchronous callback goes on only once the iteration is over.
  const isAtOnce = !!reference.closure && !isAsync(reference.closure.node);
  if (repeats && reorder && isIterated && isAtOnce)
    return fail(tracker, {
      kind: 'write-while-iterating',
      at: reorder,
      subject: isCall(reorder) ? receiver.node : reorder,
      other: node,
    });
  // A callback that may run for no element may release nothing, but a second run would use what the first has moved.
  if (repeats && release && !tracker.origin.resource?.releaseOnce) return giveAway(tracker, before, reference, node);
  const state = callClosure(site, before, reference, destinationOf(callback));
  return repeats && state.status !== before.status ? callClosure(site, state, reference, undefined) : state;
}

/** The function that an argument is, or names. */
export function routineAt({ contracts }: Project, argument: ts.Expression): Routine | undefined {
  const node = unwrap(argument);
  if (isClosure(node)) return node;
  const declarations = ts.isIdentifier(node) ? declarationsOf(contracts.symbols.at(node)) : [];
  return declarations.map(implementationOf).find((each) => each);
}

/** Gives an element to a function value whose parameter has a contract. */
function feedByContract(
  { tracker, operation }: Site,
  state: State,
  reference: Reference,
  argument: ts.Expression,
  slot: number,
): State | undefined {
  const { annotations, places, written } = tracker.project.contracts;
  const signature =
    annotations.areTyped && !isClosure(unwrap(argument)) ? written.signatureOf(places.typeOf(argument)) : undefined;
  const parameter = parameterAt(signature?.node, slot);
  const mode = parameter && annotations.statedBy(parameter, HERE, signature?.bindings);
  if (!mode) return undefined;
  const node = operation.receiver?.node ?? argument;
  if (mode === 'Owned') return move(tracker, state, reference, node, 'moved');
  const used = use(tracker, state, reference, node);
  if (mode === 'Shared') {
    const target = { root: tracker.body.graph.elsewhere, path: HERE, node: operation.node };
    return store(tracker, used, { target, source: node }, { reference: holderOf(reference), rest: HERE });
  }
  return mode === 'BorrowedMut' ? write(tracker, used, reference, node) : used;
}

function feed(site: Site, state: State, match: Match, position: number, slot: number): State {
  const {
    tracker,
    operation: { node },
  } = site;
  const [argument, callback] = [node.arguments?.[position], tracker.project.contracts.calls.callbackAt(node, position)];
  if (!argument || !callback || state === OVER) return state;
  const isVisited = callback.runs === 'each' && !callback.stopsEarly && !!tracker.origin.isAnnotated;
  const given = isVisited ? match.reference : { ...match.reference, isUncertain: true };
  const stated = match.rest.length ? undefined : feedByContract(site, state, given, argument, slot);
  if (stated) return stated;
  const routine = routineAt(tracker.project, argument);
  // A promise's callback has not run yet, and the nodes of a named function may be in another file.
  const isCertain = callback.parameters?.[slot] === 'element' && isClosure(unwrap(argument));
  const reference = isCertain ? match.reference : { ...match.reference, isUncertain: true };
  if (!routine) return giveAway(tracker, state, reference, node);
  const summary = tracker.project.summaryOf(routine, entryFor(tracker, slot, match));
  const stored = applyStores(tracker, state, summary, { ...reference, isCopied: false }, node);
  return run(site, stored, routine, summary, reference, destinationOf(callback));
}

/** Gives the value to the callbacks of a call, if it is an element of the receiver or what the receiver resolves to. */
export function feedCallbacks(site: Site, before: State): State {
  const { tracker, operation } = site;
  const { node } = operation;
  let state = before;
  node.arguments?.forEach((_, position) => {
    const callback = tracker.project.contracts.calls.callbackAt(node, position);
    callback?.parameters?.forEach((kind, slot) => {
      const source = operandAt(operation, kind === 'element' ? (callback.elementsOf ?? 'this') : 'this');
      if (!source || (kind !== 'element' && kind !== 'receiver')) return;
      const matches =
        kind === 'element'
          ? [...elementsIn(before, source), ...elementPartsOf(tracker, before, source)]
          : referencesIn(before, source).filter(({ reference }) => carriesDuty(reference));
      const loop = callback.runs === 'each' && !callback.stopsEarly ? node : undefined;
      for (const match of matches) state = feed(site, state, visited(match, loop), position, slot);
    });
  });
  return state;
}
