// Reading and writing: whether the value may still be used, and whether a write disturbs a borrow.
import { follows, isReleaseName } from '../../contracts/conventions.js';
import { UNDO } from '../../contracts/resource.js';
import { placeKey } from '../../flow/facts.js';
import type { Operand } from '../../flow/graph.js';
import { startsWith } from '../../utils/paths.js';
import { isCall } from '../../utils/syntax.js';
import type { ts } from '../../utils/typescript.js';
import type { Tracker } from '../core/context.js';
import type { Finding } from '../core/findings.js';
import { isDirect, narrowed, referencesOver } from '../core/matching.js';
import { isVague, overlap } from '../core/region.js';
import {
  handOn,
  isBorrow,
  isExceptional,
  needsLender,
  OVER,
  without,
  type Reference,
  type State,
} from '../core/state.js';
import { mentionOfVacancy, refill, useOfVacancy } from './vacancies.js';

/** Records a fault, and ends the path. */
export function fail({ trace }: Tracker, finding: Finding): State {
  trace.findings.push(finding);
  return OVER;
}

export function isUsableAfter({ origin }: Tracker, member: string | undefined): boolean {
  const usable = origin.resource?.usableAfter ?? origin.usableAfter ?? [];
  return member !== undefined && (usable.includes(member) || usable.includes('*'));
}

function useEnded(tracker: Tracker, state: State, reference: Reference, node: ts.Node): State {
  const { ended, role } = reference;
  if (!ended) return state;
  const conflict =
    role === 'cursor' ? 'write-while-iterating' : ended.by === 'read' ? 'read-while-lent' : 'write-while-borrowed';
  tracker.trace.findings.push(
    ended.by === 'move' || ended.by === 'release'
      ? {
          kind: ended.by === 'move' ? 'use-after-move' : 'use-after-release',
          at: node,
          subject: node,
          other: ended.node,
        }
      : {
          kind: conflict,
          at: ended.node,
          subject: isCall(ended.node) ? tracker.origin.place.node : ended.node,
          other: node,
        },
  );
  return without(state, (each) => each.ended === ended);
}

function useReleased(tracker: Tracker, { cause, scope }: State, { since }: Reference, node: ts.Node): State {
  const other = cause ?? node;
  // What was put in a variable outside a `using` block has escaped it.
  return scope && scope === cause && since
    ? fail(tracker, { kind: 'outlives-release', at: since, subject: scope, other })
    : fail(tracker, { kind: 'use-after-release', at: node, subject: node, other });
}

/** Any mention of the value through a reference. */
export function touch(tracker: Tracker, state: State, reference: Reference, node: ts.Node): State {
  if (state === OVER) return state;
  tracker.trace.note('touch', node);
  if (reference.ended) return useEnded(tracker, state, reference, node);
  const fault = state.vacancy && mentionOfVacancy(state, reference, node);
  if (fault) return fail(tracker, fault);
  if (reference.isUncertain) return state;
  const other = state.cause ?? node;
  if (state.status === 'moved') return fail(tracker, { kind: 'use-after-move', at: node, subject: node, other });
  if (state.status === 'expired') {
    const holder = reference.root.binding;
    const at = reference.since ?? (typeof holder === 'object' ? holder : tracker.origin.place.node);
    return fail(tracker, { kind: 'expired-temporary', at, subject: at, other });
  }
  if (isBorrow(reference)) return need(tracker, state, reference, node);
  if (reference.role !== 'self' || !tracker.origin.isAnnotated || tracker.origin.isContainer) return state;
  checkBorrowers(tracker, state, reference, node, false);
  return endViews(state, 'read', node, (each) => each.isMutable === true && overlap(each.region, reference.region));
}

/** A call that an annotation lends the value to has it until its promise has been awaited. */
function checkBorrowers(
  { trace }: Tracker,
  { loans, departure }: State,
  { region }: Reference,
  node: ts.Node,
  isWrite: boolean,
): void {
  const other = loans.find((loan) => {
    const borrower = trace.borrowers.get(loan);
    return !!borrower && (isWrite || borrower.isMutable) && overlap(borrower.region, region);
  });
  if (other && !isExceptional(departure))
    trace.findings.push({ kind: isWrite ? 'write-while-borrowed' : 'read-while-lent', at: node, subject: node, other });
}

/** Whether a part is a resource that the value owns, and has not given up. Any other outlasts it. */
export function endsWithWhole({ project }: Tracker, { vacancy }: State, part: Reference, node: ts.Node): boolean {
  if (!part.isReplaceable || vacancy || isVague(part.region)) return false;
  const { resources, types } = project.contracts;
  // A list stands for the element that it gives to a callback.
  const type = types.at(node);
  return !!resources.of(types.elementOf(type) ?? type);
}

function need(tracker: Tracker, state: State, reference: Reference, node: ts.Node): State {
  if (tracker.origin.isAnnotated && (isDirect(reference) || isBorrow(reference))) tracker.trace.noteUse(reference);
  const fault = state.vacancy && useOfVacancy(state, reference, node);
  if (fault) return fail(tracker, fault);
  if (reference.role === 'part' && !endsWithWhole(tracker, state, reference, node)) return state;
  tracker.trace.note('use', node);
  if (state.isLate) tracker.trace.note('lateUse', node);
  return state.status === 'released' && !reference.isUncertain ? useReleased(tracker, state, reference, node) : state;
}

/** A use that needs the value alive, unlike a read of its plain data. */
export function use(tracker: Tracker, state: State, reference: Reference, node: ts.Node): State {
  // A direct reference has been touched already, as an operand.
  const touched =
    (isDirect(reference) || isBorrow(reference)) && !reference.ended && state.status !== 'moved'
      ? state
      : touch(tracker, state, reference, node);
  return touched === OVER ? touched : need(tracker, touched, reference, node);
}

/** A path that asks whether the value is open may find that it is not, and one that has released it knows so. */
export function inspect(state: State): State {
  if (state.status === 'released') return OVER;
  return state.status === 'held' && !state.isInspected ? { ...state, isInspected: true } : state;
}

/** Whether a member releases the value. For an annotated one, a name is not enough. */
function namesRelease({ origin: { isAnnotated, resource } }: Tracker, member: string | undefined): boolean {
  return !!resource?.releases.has(member ?? '') || (!isAnnotated && isReleaseName(member));
}

/** Whether a member tells if the value is still open. For an annotated one, a property must be a flag. */
function showsState({ origin, project }: Tracker, member: string | undefined, property: Operand | undefined): boolean {
  return (
    follows('showsState', member) &&
    (!origin.isAnnotated || !property || project.contracts.types.isBoolean(property.node))
  );
}

/** Reads an operand. `method` is the member that is then called on it. */
export function read(tracker: Tracker, before: State, operand: Operand, method?: string): State {
  const kind = tracker.body.graph.operations[tracker.index]?.kind;
  const isTest = kind === 'branch' || kind === 'inspect';
  let state = before;
  for (const reference of referencesOver(tracker, before, operand)) {
    if (reference.role !== 'part' && !startsWith(operand.path, reference.path)) continue;
    if (!isDirect(reference) && reference.role !== 'cursor' && reference.role !== 'lease') continue;
    const member = operand.path[reference.path.length] ?? method;
    if (isUsableAfter(tracker, member) && !reference.ended && state.status === 'moved') continue;
    state = touch(tracker, state, tracker.origin.isAnnotated ? narrowed(reference, operand) : reference, operand.node);
    // Whatever is taken off an undo function is another way to call it.
    const isRelease = namesRelease(tracker, member) || (tracker.origin.resource === UNDO && member !== undefined);
    const isAsked = showsState(tracker, member, method ? undefined : operand) || (isRelease && member !== method);
    const isData = state.status === 'released' && !isTest && !method;
    if (reference.role !== 'self' || !isAsked || isData) continue;
    // Whoever takes a release method off the value means to call it.
    state = isRelease && !isTest ? handOn(state) : inspect(state);
  }
  return state;
}

function endViews(state: State, by: 'write' | 'read', node: ts.Node, isAffected: (view: Reference) => boolean): State {
  const isEnded = (each: Reference): boolean =>
    (each.role === 'lease' ? each.isMutable !== undefined : each.role === 'cursor' || needsLender(each)) &&
    !each.ended &&
    isAffected(each);
  if (!state.references.some(isEnded)) return state;
  // One ended borrow in a place is enough to show the conflict, and more would only multiply the states of a loop.
  const places = new Set(state.references.filter((each) => each.ended).map(placeKey));
  const references = state.references.flatMap((each) => {
    if (!isEnded(each)) return each;
    if (places.has(placeKey(each))) return [];
    places.add(placeKey(each));
    return { ...each, ended: { by, node } };
  });
  return { ...state, references };
}

/** A write ends every borrow of the value. Using one of them afterwards shows the conflict. */
export function write(tracker: Tracker, state: State, reference: Reference, node: ts.Node, isReorder = false): State {
  const { origin, trace } = tracker;
  if (!isDirect(reference) || state === OVER) return state;
  // Only its caller knows whether the view that a routine is given may write.
  const isUnknown = origin.role === 'view' && reference.isMutable === undefined;
  const isReadOnly =
    reference.role === 'view'
      ? !reference.isMutable && !isUnknown
      : origin.isAnnotated && (origin.tenure === 'borrowed' || origin.tenure === 'lent');
  if (isReadOnly) {
    trace.findings.push({ kind: 'write-through-borrow', at: node, subject: node, other: origin.place.node });
    return state;
  }
  const movesElements = isReorder && reference.role === 'self' && !reference.isUncertain;
  // A routine that has added to an array before it takes from it is probably taking back its own.
  if (movesElements && (trace.first.write ?? node) === node) trace.note('reorder', node);
  if (origin.isAnnotated) trace.noteWrite(reference, node);
  else trace.note('write', node);
  if (reference.role === 'view') return state;
  // A collection with no contract may be changed while its elements are lent, and in `recommended` so may another element.
  if (origin.isContainer && (reference.role === 'self' || !tracker.project.isStrict)) return refill(state, reference);
  if (!reference.isUncertain || reference.role === 'part') checkBorrowers(tracker, state, reference, node, true);

  return endViews(refill(state, reference), 'write', node, (each) =>
    needsLender(each) ? origin.isAnnotated === true && overlap(each.region, reference.region) : movesElements,
  );
}
