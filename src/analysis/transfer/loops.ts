// `for…of`. A hidden cursor holds the elements that are yet to come.
import { within, type Advance, type Iterate, type Operand } from '../../flow/graph.js';
import type { Step } from '../../flow/solver.js';
import { ANY, HERE } from '../../utils/paths.js';
import { variableOf } from '../../utils/syntax.js';
import type { ts } from '../../utils/typescript.js';
import type { Tracker } from '../core/context.js';
import { elementPartsOf, elementsIn, isDirect, matchesOf, partsAt, visited, type Match } from '../core/matching.js';
import { isStatedOwner } from '../core/origin.js';
import { afterAdvance, areSurelyNested, currentOf } from '../core/region.js';
import { keyOfReference, outlives, without, type Reference, type State } from '../core/state.js';
import { isOwnedParameter } from '../origins/annotated.js';
import { drain } from './contents.js';
import { mayRelease, release, settle } from './endings.js';
import { overwrite, refer } from './stores.js';
import { isUsableAfter, read, use } from './uses.js';

/** Leaving a `for await` closes the iterator, and most resources close with it. */
function exhaust(tracker: Tracker, state: State, reference: Reference, node: ts.Node): State {
  const { types, models, symbols } = tracker.project.contracts;
  const holders = types.settled(types.at(node)).flatMap((type) => symbols.lineageOf(type));
  const effect = holders
    .map((each) => models.memberOf(each, '[Symbol.asyncIterator]', false)?.receiver)
    .find((each) => each);
  if (effect === 'release') return release(tracker, state, reference, { node, finality: 'final' });
  if (effect === 'adopt') return mayRelease(tracker, state, node);
  return effect || reference.role !== 'self' || tracker.origin.isAnnotated ? state : mayRelease(tracker, state, node);
}

export function transferIterate(tracker: Tracker, before: State, { node, source, target }: Iterate): State {
  const { annotations, types } = tracker.project.contracts;
  let state = overwrite(drain(tracker, read(tracker, before, source), source), target);
  // A collection that outlives the routine has other elements, which the loop may stop at, unless it was given to own.
  const isOwn =
    isStatedOwner(tracker.origin) &&
    (source.root === tracker.origin.place.root || isOwnedParameter(tracker.body, source.root));
  const elements = elementsIn(state, source).map((each) =>
    outlives(each.reference) && !isOwn ? { ...each, reference: { ...each.reference, isUncertain: true } } : each,
  );
  const ownsElements = !!tracker.origin.isAnnotated && annotations.ofPlace(source.node, [ANY]) === 'Owned';
  const key = (elements.length || ownsElements) && types.isMap(source.node) ? [ANY, '1'] : [ANY];
  for (const { reference } of matchesOf(tracker, state, source).filter(({ rest }) => !rest.length)) {
    const isUsable = !!node.awaitModifier && isUsableAfter(tracker, '[Symbol.asyncIterator]');
    if ((isDirect(reference) && !isUsable) || reference.role === 'closure')
      state = use(tracker, state, reference, source.node);
    if (node.awaitModifier && isDirect(reference)) state = exhaust(tracker, state, reference, source.node);
    const isWalked = reference.role === 'cursor' || (reference.role === 'self' && types.isArray(source.node));
    if (isWalked) state = refer(state, target, { reference: { ...reference, role: 'cursor' }, rest: HERE });
  }
  const owned = ownsElements ? elementPartsOf(tracker, state, source) : [];
  const found = owned.length ? owned : partsAt(tracker, state, within(source, [ANY], variableOf(node)));
  const parts = found.map(({ reference, rest }) => ({
    reference: reference.role === 'part' ? { ...reference, region: currentOf(reference.region) } : reference,
    rest,
  }));
  return [...elements, ...parts].reduce((each, match) => refer(each, within(target, key), match), state);
}

/** What the last element has lent is no borrow of the next. */
function leaveElement(state: State, cursor: Operand): State {
  const element = elementsIn(state, cursor).find(({ reference }) => reference.role === 'part')?.reference.region;
  if (!element) return state;
  const all = state.references.map((each) =>
    each.region && each.root !== cursor.root ? { ...each, region: afterAdvance(each.region, element) } : each,
  );
  return { ...state, references: [...new Map(all.map((each) => [keyOfReference(each), each])).values()] };
}

/** A loop visits every element, so it cannot end before it has visited the value. It is taken to come first. */
export function transferAdvance(tracker: Tracker, before: State, { node, source, target }: Advance): Step<State> {
  const state = leaveElement(overwrite(read(tracker, before, source), target), source);
  const elements = elementsIn(state, source);
  // A part stands for any number of elements, unless it is one known member.
  const isDue = ({ reference: { role, isReplaceable, region } }: Match): boolean =>
    role === 'part' ? !!isReplaceable && !!region && areSurelyNested(region, region) : role !== 'view';
  let main = without(state, (each) => elements.some((match) => match.reference === each && isDue(match)));
  for (const match of elements) {
    main =
      node.awaitModifier && match.reference.role === 'pending'
        ? settle(main, match.reference)
        : refer(main, target, visited(match, node));
  }
  return { main, side: elements.some(isDue) ? undefined : state };
}
