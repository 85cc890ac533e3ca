// Which references an operand names.
import { within, type Operand, type Place } from '../../flow/graph.js';
import { ANY, HERE, mayStartWith, startsWith, type Path } from '../../utils/paths.js';
import { ts } from '../../utils/typescript.js';
import type { Project, Tracker } from './context.js';
import { regionAt } from './region.js';
import { isBorrow, type Reference, type State } from './state.js';

export interface Match {
  readonly reference: Reference;
  /** Where the reference is inside the operand. */
  readonly rest: Path;
}

/** The operand, or the object that it is another window on: `bytes.buffer` is the memory of `bytes`. */
export function canonical({ contracts: { models } }: Project, operand: Operand): Operand {
  const { root, path, node } = operand;
  // An element of such a window is one too.
  const [read, depth] = ts.isElementAccessExpression(node) ? [node.expression, 2] : [node, 1];
  return typeof models.resultOfRead(read, path.at(-depth)) === 'object'
    ? { root, path: path.slice(0, -depth), node }
    : operand;
}

/** What is found through an unknown key may be another element, unless all of them are parts of the value. */
function lookedUp(reference: Reference): Reference {
  return reference.isEach ? { ...reference, isEach: undefined } : { ...reference, isUncertain: true };
}

/** The references that are at a place or inside it. One that is found through an unknown key is uncertain. */
export function referencesIn({ references }: State, { root, path }: Place): Match[] {
  const matches: Match[] = [];
  for (const reference of references) {
    if (reference.root !== root || !mayStartWith(reference.path, path)) continue;
    const isCertain = startsWith(reference.path, path);
    matches.push({
      reference: isCertain ? reference : lookedUp(reference),
      rest: reference.path.slice(path.length),
    });
  }
  return matches;
}

/** The references in all the elements of a collection. Each is certainly in one of them. */
export function elementsIn(state: State, collection: Place): Match[] {
  const inside = referencesIn(state, collection).filter(({ rest }) => mayStartWith(rest, [ANY]));
  return inside.map(({ reference, rest }) => ({ reference, rest: rest.slice(1) }));
}

/** The references that a place is, or is a member of. */
export function referencesAround({ references }: State, { root, path }: Place): Reference[] {
  return references.filter((reference) => reference.root === root && startsWith(path, reference.path));
}

/** The same, and for an annotated value also those that the place may be in, by an unknown key. */
export function referencesOver({ origin }: Tracker, state: State, place: Place): Reference[] {
  if (!origin.isAnnotated) return referencesAround(state, place);
  const { root, path } = place;
  const all = state.references.filter((each) => each.root === root && mayStartWith(path, each.path));
  return all.map((each) => (startsWith(path, each.path) ? each : lookedUp(each)));
}

export function isDirect({ role }: Reference): boolean {
  return role === 'self' || role === 'part' || role === 'view';
}

/** A reference that an operand is, or is a member of, narrowed to that member. A view is valid or not as a whole. */
export function narrowed(whole: Reference, { path }: Place): Reference {
  const inner = path.slice(whole.path.length);
  return inner.length && !isBorrow(whole) ? { ...whole, region: regionAt(whole.region, inner) } : whole;
}

/**
 * What is read out of the value at a place. Without annotations a member has a life of its own,
 * unless it is declared as a borrow or is read out of a view.
 */
export function partsAt(tracker: Tracker, state: State, operand: Operand): Match[] {
  const { project, origin } = tracker;
  const { annotations, types, places } = project.contracts;
  return referencesOver(tracker, state, operand).flatMap((whole) => {
    if (whole.path.length === operand.path.length || !isDirect(whole)) return [];
    const declared = annotations.areTyped ? annotations.ofMember(operand.node) : undefined;
    const isView = whole.role === 'view' || declared === 'Borrowed' || declared === 'BorrowedMut';
    if (
      declared === 'Shared' ||
      !(isView || origin.isAnnotated || declared === 'Owned') ||
      !types.mayHoldObject(operand.node)
    )
      return [];
    // A getter that gives `Owned` makes another.
    if (declared === 'Owned' && places.isAccessor(operand.node)) return [];
    const isMutable = whole.role === 'view' ? whole.isMutable && declared !== 'Borrowed' : declared === 'BorrowedMut';
    // A getter lends from all of its object.
    const { region } = narrowed(whole, isView ? { ...operand, path: operand.path.slice(0, -1) } : operand);
    const terms = { isMutable, region, isReplaceable: declared === 'Owned', isCopied: undefined, isEach: undefined };
    return [{ reference: { ...whole, ...terms, role: isView ? 'view' : 'part' }, rest: HERE }];
  });
}

/**
 * The elements of an annotated collection that is the value or part of it, as a loop or one of its methods gets them.
 * `list` is a list of them, whose type tells what those of a record are.
 */
export function elementPartsOf(
  { project, origin }: Tracker,
  state: State,
  collection: Operand,
  list = collection.node,
): Match[] {
  const wholes = origin.isAnnotated ? referencesAround(state, collection).filter(isDirect) : [];
  if (!wholes.length) return [];
  const { annotations, types, resources } = project.contracts;
  const element = types.elementOf(types.at(collection.node)) ?? types.elementOf(types.at(list));
  const declared = annotations.ofPlace(collection.node, [ANY]);
  if (!element || !types.settled(element).some((each) => types.isObject(each)) || declared === 'Shared') return [];
  return wholes.map((whole) => {
    const role = whole.role === 'view' ? 'view' : 'part';
    const terms = {
      isReplaceable: declared === 'Owned',
      isCopied: !resources.of(element),
      isEach: !whole.region?.includes(ANY),
    };
    return { reference: { ...narrowed(whole, within(collection, [ANY])), ...terms, role }, rest: HERE };
  });
}

/** Everything that leads to the value from an operand. A spread operand stands for all its elements. */
export function matchesOf(tracker: Tracker, state: State, given: Operand, isSpread = false): Match[] {
  if (!state.references.some(({ root }) => root === given.root)) return [];
  if (isSpread && given.path.at(-1) === ANY) {
    const node = ts.isSpreadElement(given.node) ? given.node.expression : given.node;
    const collection = { root: given.root, path: given.path.slice(0, -1), node };
    const all = [...elementsIn(state, collection), ...elementPartsOf(tracker, state, collection)];
    // The rest of a pattern is not all of them.
    return ts.isBindingElement(node.parent) ? all.map((each) => selected(tracker, each)) : all;
  }
  const operand = canonical(tracker.project, given);
  return isSpread
    ? referencesIn(state, operand)
    : [...referencesIn(state, operand), ...partsAt(tracker, state, operand)];
}

/** An element as a loop or a callback gets it. `loop` is given if that visits them all. */
export function visited({ reference, rest }: Match, loop: ts.Node | undefined): Match {
  if (!reference.isEach && !reference.loop) return { reference, rest };
  return { reference: { ...reference, isEach: undefined, loop: reference.isEach ? loop : undefined }, rest };
}

/** An element in a copy of only some of its collection. One whose position is known may well have been left out. */
export function selected({ origin }: Tracker, match: Match): Match {
  const { reference, rest } = visited(match, undefined);
  const isPlaced = !!origin.isAnnotated && !origin.duty && !reference.path.includes(ANY) && reference.role === 'self';
  return { reference: isPlaced ? { ...reference, isUncertain: true } : reference, rest };
}
