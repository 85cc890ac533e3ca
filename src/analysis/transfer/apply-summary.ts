// Applies what a routine does with the value at the place where it is called.
import { within, type Operand } from '../../flow/graph.js';
import { HERE } from '../../utils/paths.js';
import type { ts } from '../../utils/typescript.js';
import type { Tracker } from '../core/context.js';
import { isDirect, type Match } from '../core/matching.js';
import { regionAt, somewhereIn } from '../core/region.js';
import { OVER, without, type Reference, type State } from '../core/state.js';
import type { Access, Entry, Output, Slot, Summary } from '../core/summary.js';
import { hasCount } from './counts.js';
import { claim, doubt, giveAway, mayRelease, move, release, settle } from './endings.js';
import { moveInto, store } from './stores.js';
import { touch, use, write } from './uses.js';
import { vacancyAt } from './vacancies.js';

export function entryFor({ origin }: Tracker, slot: Slot, { reference: { role }, rest }: Match): Entry {
  return { slot, path: rest, role, resource: origin.resource, isAnnotated: origin.isAnnotated === true };
}

export interface Application {
  readonly summary: Summary;
  /** How the routine was given the value. */
  readonly reference: Reference;
  /** Where to report. A closure has none: it is in this file, and its own nodes say more. */
  readonly node?: ts.Node;
  /** Whether the routine has run to its end when the caller goes on. */
  readonly isComplete: boolean;
}

/** What a routine gets at, in its caller's terms. A view is used as a whole. */
export function reachedBy(accesses: readonly Access[] | undefined, given: Reference): Reference[] {
  if (!accesses || (given.role !== 'self' && given.role !== 'part')) return [given];
  return accesses.map(({ region, isThroughPart }) => ({
    ...given,
    role: isThroughPart ? 'part' : given.role,
    region: region.length ? regionAt(given.region, region) : given.region,
  }));
}

/** Uses the parts that a routine needs to be there. */
export function useParts(
  tracker: Tracker,
  before: State,
  { uses, touch }: Summary,
  given: Reference,
  node: ts.Node | undefined,
): State {
  const parts = uses && isDirect(given) ? reachedBy(uses, given).filter(({ role }) => role === 'part') : [];
  const at = node ?? touch;
  return at ? parts.reduce((state, part) => use(tracker, state, part, at), before) : before;
}

/** Ends what a routine has ended and left in its place. */
function claimVacancy(
  tracker: Tracker,
  state: State,
  { vacancy }: Summary,
  reference: Reference,
  node: ts.Node | undefined,
): State {
  if (!vacancy || !isDirect(reference) || hasCount(state, { reference, rest: HERE })) return state;
  const { by, region, sweep, isSure } = vacancy;
  const at = node ?? vacancy.node;
  const part: Reference = region.length
    ? { ...reference, role: 'part', isReplaceable: true, region: regionAt(reference.region, region) }
    : reference;
  const ending = vacancyAt(part, at, by);
  const all = sweep ? (node ?? sweep) : ending.sweep;
  return claim(tracker, state, part, at, by === 'move', { ...ending, sweep: isSure ? all : undefined });
}

/** What a routine may release or move on any path, its caller must have the right to give up. */
function claimFor(
  tracker: Tracker,
  state: State,
  summary: Summary,
  reference: Reference,
  node: ts.Node | undefined,
): State {
  const { release, move, partRelease, partMove, fate } = summary;
  // It has put the value in a place that is declared to own it.
  if (move && fate === 'kept' && !state.scope)
    return node ? moveInto(tracker, state, reference, node) : claim(tracker, state, reference, move, true);
  const [whole, part] = [fate === 'handed' && !state.scope ? (release ?? move) : undefined, partRelease ?? partMove];
  if (whole && !hasCount(state, { reference, rest: HERE }))
    return claim(tracker, state, reference, node ?? whole, !release);
  const inside: Reference =
    reference.role === 'self' ? { ...reference, role: 'part' } : { ...reference, isReplaceable: false };
  return part ? claim(tracker, state, inside, node ?? part, !partRelease) : state;
}

export function applyFate(
  tracker: Tracker,
  before: State,
  { summary, reference, node, isComplete }: Application,
): State {
  let state = before;
  // In `strict`, what ends an annotated value on some paths is taken to on all, also for what comes next.
  const mayHaveEnded = tracker.project.isStrict && tracker.origin.isAnnotated && reference.role === 'self';
  const fate = (mayHaveEnded ? summary.partialFate : undefined) ?? summary.fate;
  // A lock that a callee has taken may be released anywhere.
  if (fate === 'open' || summary.lock) return OVER;
  const isEnding = fate === 'released' || fate === 'moved' || fate === 'consumed';
  if (summary.touch) state = touch(tracker, state, reference, node ?? summary.touch);
  if (summary.use) state = use(tracker, state, reference, node ?? summary.use);
  state = useParts(tracker, state, summary, reference, node);
  if (summary.reorder) state = write(tracker, state, reference, node ?? summary.reorder, true);
  else if (summary.write && (!node || tracker.origin.isAnnotated))
    for (const written of reachedBy(summary.writes, reference))
      state = write(tracker, state, written, node ?? summary.write);
  if (tracker.origin.isAnnotated) state = claimFor(tracker, state, summary, reference, node);
  state = claimVacancy(tracker, state, summary, reference, node);
  const at = node ?? summary.release ?? summary.move ?? summary.handOver ?? summary.touch;
  if (state === OVER || !at) return state;
  if (isEnding && fate !== 'released') return move(tracker, state, reference, at, fate);
  if (summary.release && (isDirect(reference) || reference.role === 'owner')) {
    const isCertain = isEnding && isComplete;
    // Only a release on every path is a fault of a caller that has no right to it.
    return isCertain
      ? release(tracker, state, reference, { node: at, finality: 'final' })
      : mayRelease(tracker, state, at);
  }
  if (fate === 'handed' || isEnding) return giveAway(tracker, state, reference, at);
  return fate === 'doubt' ? doubt(tracker, settle(state, reference), at) : state;
}

/** Follows a routine that has put something else in the place where it was given the value. */
export function applyReplacement(state: State, { isReplaced, loss }: Summary, { root, path }: Reference): State {
  if (!isReplaced || state === OVER) return state;
  const blamed = state.status === 'held' && loss ? { ...state, overwrite: loss } : state;
  return without(blamed, (each) => each.root === root && each.path.join() === path.join());
}

/** What an output refers to, in the caller's terms. */
export function matchOf({ role, isUncertain, isMutable, isInner }: Output, given: Reference): Match {
  const reference = {
    ...given,
    role,
    isMutable: isMutable ?? (role === given.role ? given.isMutable : undefined),
    isUncertain: isUncertain ?? given.isUncertain,
    region: role === 'self' || (role === given.role && !isInner) ? given.region : somewhereIn(given.region),
  };
  return {
    reference: role === given.role ? reference : { ...reference, closure: undefined, loan: undefined },
    rest: [],
  };
}

/** Stores the value where a routine has left it. A place that the caller cannot name is simply out of sight. */
export function applyOutput(
  tracker: Tracker,
  state: State,
  output: Output,
  given: Reference,
  holder: Operand | undefined,
  node: ts.Node,
): State {
  const match = matchOf(output, given);
  const elsewhere = holder ?? { root: tracker.body.graph.elsewhere, path: [], node };
  const target = holder ? within(holder, output.path, node) : elsewhere;
  const isHeld = !target.path.length && (output.role === 'owner' || output.role === 'holder');
  return store(tracker, state, { target, source: node, isHeld }, match);
}
