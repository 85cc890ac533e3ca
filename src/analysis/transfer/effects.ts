// Calls whose contract is stated, by an annotation or a model.
import type { StatedEffect } from '../../contracts/calls.js';
import { operandAt, within, type Operand } from '../../flow/graph.js';
import type { Behaviour, Result } from '../../libraries/model.js';
import { ANY, HERE } from '../../utils/paths.js';
import { ts } from '../../utils/typescript.js';
import {
  elementPartsOf,
  elementsIn,
  isDirect,
  matchesOf,
  partsAt,
  selected,
  visited,
  type Match,
} from '../core/matching.js';
import { carriesDuty, holderOf, isDependant, outlives, OVER, type Reference, type State } from '../core/state.js';
import type { Borrow } from '../origins/borrows.js';
import { claim, giveAway, move, release, settle } from './endings.js';
import type { Given, Site } from './site.js';
import { clearElements, drop, store } from './stores.js';
import { fail, isUsableAfter, use, write } from './uses.js';

/** Makes the receiver, or else the result, the owner or holder of the value. */
export function entrust(
  site: Site,
  before: State,
  { reference, source, operand }: Given,
  role: 'owner' | 'holder',
): State {
  const { tracker, operation, results, callee } = site;
  const { calls, types } = tracker.project.contracts;
  const { receiver, node } = operation;
  const state = role === 'owner' ? giveAway(tracker, before, reference, node) : before;
  if (source === 'this' && role === 'owner' && reference.role === 'self')
    results.push({ reference: { ...reference, role }, rest: HERE });
  const isKept = reference.role === 'view' || (reference.role === 'part' && role === 'holder' && !callee.behaviour);
  if (source === 'this' || reference.role === 'pending' || (isDependant(reference) && !isKept)) return state;
  const isOwner = role === 'owner' && carriesDuty(reference);
  const kept: Reference = isOwner ? { root: reference.root, path: reference.path, role: 'owner' } : holderOf(reference);
  const match = {
    reference: { ...kept, isUncertain: reference.isUncertain ?? reference.role === 'releaser' },
    rest: HERE,
  };
  const type = calls.resultTypeOf(node);
  const makesObject =
    type && types.settled(type).some((each) => types.isObject(each)) && !calls.passesThrough(node, 'this');
  // A function does not keep things in whichever object it happens to be called through.
  const isFree = !!callee.declaration && ts.isFunctionDeclaration(callee.declaration);
  if (receiver && (role === 'owner' || (!makesObject && !isFree))) {
    return store(tracker, state, { target: { ...receiver, node }, source: operand.node, isHeld: true }, match);
  }
  if (!makesObject)
    return store(
      tracker,
      state,
      { target: { root: tracker.body.graph.elsewhere, path: HERE, node }, source: operand.node },
      match,
    );
  results.push(match);
  return state;
}

function insert({ tracker, operation: { receiver, node } }: Site, state: State, given: Given): State {
  if (!receiver) return giveAway(tracker, state, given.reference, node);
  const { annotations } = tracker.project.contracts;
  const outer = annotations.ofPlace(receiver.node, [ANY]);
  const mode =
    outer === 'Owned' && given.rest.length ? annotations.ofPlace(receiver.node, [ANY, ...given.rest]) : outer;
  return store(tracker, state, { target: within(receiver, [ANY], node), mode, source: given.operand.node }, given);
}

function releaseByModel({ tracker, callee }: Site, state: State, { reference, operand, source }: Given): State {
  const { resource, role } = tracker.origin;
  // An object that need not be released is dead all the same once it has been.
  const isEnded = source === 'this' && !role && !isUsableAfter(tracker, ANY);
  // A number or a string is a resource only where it is known to have been acquired.
  if (!resource && !role && !isEnded) return state;
  // Clearing a timer or removing a directory leaves its name as good as it was.
  const isName = resource?.releasedBy !== undefined && resource.duty !== 'always';
  return release(tracker, state, reference, {
    node: operand.node,
    finality: isName || !(resource ?? isEnded) ? 'soft' : 'final',
    method: callee.name,
  });
}

/** A contract on a member moves what a literal puts there. It says nothing of an object that the caller keeps. */
function moveIn(site: Site, state: State, given: Given, { effect, isAnnotation }: StatedEffect): State {
  const { tracker, operation } = site;
  const { reference, rest, operand } = given;
  const isWholeTaken = tracker.project.contracts.annotations.ofArgument(operation.node, given.source, HERE) === 'Owned';
  if (isAnnotation && rest.length && operand.root.kind !== 'temporary' && !isWholeTaken)
    return giveAway(tracker, use(tracker, state, reference, operand.node), reference, operation.node);
  return move(tracker, state, reference, operand.node, effect === 'move' ? 'moved' : 'consumed');
}

/** Whether a call that takes elements out of its receiver puts as many in their place, or takes only those past an index. */
function skipsNothing({ operation: { node }, callee }: Site): boolean {
  const returns = callee.behaviour?.returns;
  const [start, count, ...added] = node.arguments ?? [];
  const isCounted = !!count && ts.isNumericLiteral(count) && !added.some(ts.isSpreadElement);
  const isAhead = !!start && ts.isBinaryExpression(start) && start.operatorToken.kind === ts.SyntaxKind.PlusToken;
  return (
    typeof returns === 'object' &&
    'takenFrom' in returns &&
    (isAhead || (isCounted && Number(count.text) === added.length))
  );
}

/** Whether a call gives an annotated value, alone, to something that will release it. */
function isPutInStore({ tracker, operation: { receiver, args } }: Site, { source, rest }: Given): boolean {
  if (!tracker.origin.isAnnotated || !receiver || source === 'this' || rest.length || args.length > 1) return false;
  return !!tracker.project.contracts.resources.at(receiver.node);
}

export function applyEffect(site: Site, state: State, given: Given, stated: StatedEffect): State {
  const { tracker, operation } = site;
  const { reference, rest, operand, source } = given;
  const { node } = operand;
  switch (stated.effect) {
    case 'ignore':
    case 'collect':
      return reference.role === 'closure' ? settle(state, reference) : state;
    case 'use':
      if (state.status === 'consumed' && source === 'this' && reference.role === 'self') {
        return fail(tracker, { kind: 'use-after-move', at: node, subject: node, other: state.cause ?? node });
      }
      return rest.length && !stated.isAnnotation && !stated.isListed ? state : use(tracker, state, reference, node);
    case 'write':
    case 'reorder':
      return rest.length
        ? state
        : write(
            tracker,
            use(tracker, state, reference, node),
            reference,
            node,
            stated.effect === 'reorder' && !skipsNothing(site),
          );
    case 'remove':
    case 'clear':
      if (!rest.length) return write(tracker, state, reference, node);
      // A deleted element may be any one. Only where a field's contents are being followed does it stand for this one.
      return stated.effect === 'clear' || (outlives(reference) && !tracker.origin.duty)
        ? clearElements(state, operand, operation.node)
        : giveAway(tracker, state, reference, node);
    case 'insert':
      return insert(site, state, given);
    case 'keep':
      return entrust(site, use(tracker, state, reference, node), given, 'holder');
    case 'adopt':
      return entrust(
        site,
        isPutInStore(site, given) ? claim(tracker, state, reference, node, false) : state,
        given,
        'owner',
      );
    case 'carry':
      if (carriesDuty(reference)) {
        const { root, path } = reference;
        site.results.push({ reference: { root, path, role: 'owner', isUncertain: true }, rest: HERE });
      }
      return state;
    case 'consume':
      // A stack that gives up its contents no longer owns the value.
      if (reference.role === 'owner') return drop(state, (each) => each === reference, undefined);
      // What is consumed is the receiver's own contents, not a value that one of its properties holds.
      if (rest.length && source === 'this') return state;
      return reference.role === 'self' && isModelled(site, operand) ? moveIn(site, state, given, stated) : state;
    case 'lock':
      if (reference.role !== 'self' || rest.length) return state;
      tracker.trace.note('lock', node);
      site.results.push({ reference: { ...reference, role: 'lock' }, rest });
      return moveIn(site, state, given, stated);
    case 'move':
      return moveIn(site, state, given, stated);
    case 'release':
      if (reference.role === 'pending') return settle(state, reference);
      return rest.length && source === 'this' ? state : releaseByModel(site, state, given);
  }
}

/** `fetch` consumes a request, but not a URL. */
function isModelled({ tracker }: Site, { node }: Operand): boolean {
  const { types, models } = tracker.project.contracts;
  const consumes = ({ receiver, arguments: effects = {} }: Behaviour): boolean =>
    [receiver, ...Object.values(effects)].includes('consume');
  const all = types.settled(types.at(node)).flatMap((type) => models.ofType(type));
  return all.some(({ members = {} }) => Object.values(members).some(consumes));
}

function under(key: readonly string[], { reference, rest }: Match): Match {
  return { reference, rest: [...key, ...rest] };
}

/** A promise of several promises is pending as long as they are. */
function flatten(match: Match): Match {
  return match.reference.role === 'pending' ? { ...match, rest: HERE } : match;
}

/** Adds what a model says that the result leads to. `before` is the state in which the call was made. */
export function applyResult(site: Site, before: State, state: State, result: Result): State {
  const { tracker, operation, results } = site;
  const { types, calls } = tracker.project.contracts;
  const { receiver, node } = operation;
  const all = (source: Operand | undefined): Match[] => (source ? matchesOf(tracker, before, source) : []);
  const elements = (source: Operand | undefined): Match[] => (source ? elementsIn(before, source) : []);
  const copies = (source: Operand | undefined, list?: ts.Node): Match[] =>
    source ? [...elements(source), ...elementPartsOf(tracker, before, source, list)] : [];
  const takeOut = (source: Operand | undefined, key: readonly string[]): State => {
    const taken = elements(source);
    results.push(...taken.map((each) => under(key, { ...each, reference: { ...each.reference, isUncertain: true } })));
    return drop(state, (each) => taken.some(({ reference }) => reference === each), undefined);
  };
  if (result === 'taken') return takeOut(receiver, HERE);
  if (result === 'element' && receiver) {
    const found = elements(receiver).map((each) => ({ ...each, reference: { ...each.reference, isUncertain: true } }));
    const owned = elementPartsOf(tracker, before, receiver).filter(({ reference }) => reference.isReplaceable);
    const parts = owned.length ? owned : partsAt(tracker, before, within(receiver, [ANY], node));
    results.push(...[...found, ...parts].map((each) => visited(each, undefined)));
  }
  if (typeof result !== 'object' || state === OVER) return state;
  // An iterator of an array walks the array itself.
  const walked = receiver && types.isArray(receiver.node) && types.isIterator(node) ? all(receiver) : [];
  for (const { reference, rest } of walked)
    if (reference.role === 'self' && !rest.length) results.push({ reference: { ...reference, role: 'cursor' }, rest });
  if ('takenFrom' in result) return takeOut(operandAt(operation, result.takenFrom), [ANY]);
  if ('same' in result) {
    const same = all(operandAt(operation, result.same));
    results.push(...(calls.returnsPromise(node) ? same.map(flatten) : same));
  } else if ('viewOf' in result) {
    const source = operandAt(operation, result.viewOf);
    if (source && types.isBuffer(source.node)) results.push(...all(source));
  } else if ('elementsOf' in result) {
    for (const source of result.elementsOf) {
      const operand = operandAt(operation, source);
      // `concat` also takes single elements.
      const single = source !== 'this' && operand && result.elementsOf.includes('this') && !types.isArray(operand.node);
      const isSelection = source === 'this' && !!node.arguments?.length;
      const found = single ? all(operand) : copies(operand, source === 'this' ? undefined : node);
      results.push(...found.map((each) => under([ANY], isSelection ? selected(tracker, each) : each)));
    }
  } else if ('entriesOf' in result) {
    results.push(...copies(operandAt(operation, result.entriesOf)).map((each) => under([ANY, '1'], each)));
  } else {
    const settling = elements(operandAt(operation, result.settlementOf));
    results.push(...settling.filter(({ reference }) => reference.role === 'pending').map(flatten));
    return settling.reduce(
      (each, { reference }) => (reference.role === 'pending' ? each : giveAway(tracker, each, reference, node)),
      state,
    );
  }
  return state;
}

/** Makes the result a borrow of what the call was lent. */
export function lendToResult({ results }: Site, { reference, rest }: Given, borrow: Borrow): void {
  if (rest.length || !(isDirect(reference) || reference.role === 'holder' || reference.role === 'lease')) return;
  const { root, path, isUncertain, region } = reference;
  // What a guard lends needs the value no more than the guard does.
  const isOfGuard = reference.role === 'lease' && reference.isMutable === undefined;
  const { role, isMutable } = isOfGuard ? reference : borrow;
  results.push({ reference: { root, path, role, isMutable, isUncertain, region }, rest: borrow.path });
}
