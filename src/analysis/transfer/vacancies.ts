// An `Owned` member or element that is released or moved while it is still in its place leaves a vacancy. Until
// something fills or removes that, neither it nor its whole container may be used.
import { contains, descendants, isCall, isChoice } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Tracker } from '../core/context.js';
import type { Finding } from '../core/findings.js';
import { areSurelyNested, isVague, overlap, somewhereIn } from '../core/region.js';
import { needsLender, type Reference, type State, type Vacancy } from '../core/state.js';
import { HERE } from '../../utils/paths.js';

/** The loop that a node is run by for every element, given the one that gave the element. */
function sweepOf({ loop, isUncertain }: Reference, node: ts.Node): ts.Node | undefined {
  if (!loop || isCall(loop)) return loop;
  const isFork = (each: ts.Node): boolean =>
    isChoice(each) || ts.isCatchClause(each) || ts.isIterationStatement(each, false) || ts.isFunctionLike(each);
  const isJump = (each: ts.Node): each is ts.Node => ts.isBreakOrContinueStatement(each) || ts.isReturnStatement(each);
  return !isUncertain && ts.findAncestor(node, isFork) === loop && !descendants(loop, isJump).length ? loop : undefined;
}

/** What releasing or moving through a reference leaves. */
export function vacancyAt(reference: Reference, node: ts.Node, by: Vacancy['by']): Vacancy {
  return { node, by, region: reference.region ?? HERE, sweep: sweepOf(reference, node) };
}

/** Whether something later certainly has to do with a vacancy. Two elements with computed keys may well differ. */
function meets(earlier: Vacancy, later: Omit<Vacancy, 'by'>): boolean {
  if (isVague(later.region) || !overlap(earlier.region, later.region)) return false;
  if (earlier.sweep) return !contains(earlier.sweep, later.node);
  return later.sweep ? !contains(later.sweep, earlier.node) : areSurelyNested(earlier.region, later.region);
}

function faultAt({ by, node: other }: Vacancy, at: ts.Node): Finding {
  return { kind: by === 'move' ? 'use-after-move' : 'use-after-release', at, subject: at, other };
}

/** The fault of using a part that is no longer there, or a view of it. */
export function useOfVacancy(
  { vacancy }: State,
  { role, region = HERE }: Reference,
  node: ts.Node,
): Finding | undefined {
  if (!vacancy || vacancy.node === node) return undefined;
  const depth = region.length - vacancy.region.length;
  const isThatPart = role === 'view' ? depth >= 0 : role === 'part' && depth === 0;
  return isThatPart && meets(vacancy, { node, region }) ? faultAt(vacancy, node) : undefined;
}

/** The fault of naming anything inside a part that has been moved. */
export function mentionOfVacancy({ vacancy }: State, { region = HERE }: Reference, node: ts.Node): Finding | undefined {
  const isInside = vacancy?.by === 'move' && region.length > vacancy.region.length;
  return isInside && meets(vacancy, { node, region }) ? faultAt(vacancy, node) : undefined;
}

/** The fault of releasing or moving a part that is no longer there, or something that it is missing from. */
export function endOfVacancy({ project }: Tracker, { vacancy }: State, ending: Vacancy): Finding | undefined {
  if (!vacancy || ending.region.length > vacancy.region.length || !meets(vacancy, ending)) return undefined;
  const fault = faultAt(vacancy, ending.node);
  if (vacancy.by === 'move' || ending.by === 'move') return fault;
  return project.isStrict ? { ...fault, kind: 'second-release' } : undefined;
}

/** Notes a vacancy, which ends the borrows of what was there. */
export function vacate({ project }: Tracker, state: State, vacancy: Vacancy): State {
  const { node, by, region, sweep } = vacancy;
  const isEnded = (each: Reference): boolean => {
    const lent = each.region ?? HERE;
    if (!needsLender(each) || each.ended || lent.length < region.length || !overlap(lent, region)) return false;
    return !!sweep || project.isStrict || areSurelyNested(lent, region);
  };
  const references = state.references.map((each) => (isEnded(each) ? { ...each, ended: { by, node } } : each));
  return { ...state, references, vacancy };
}

/** A part that may have left its place has a life of its own. */
export function detached(part: Reference): Reference {
  return { ...part, region: somewhereIn(part.region), loop: undefined };
}

/** A write to a container may fill any vacancy in it, or take out any part. */
export function refill(state: State, { role, region = HERE }: Reference): State {
  // An assignment names the member that it replaces. Any other write is to the inside of what it names.
  const depth = role === 'self' ? Math.max(region.length, 1) : region.length + 1;
  const isInside = (inner = HERE): boolean => inner.length >= depth && overlap(inner, region);
  const isLoose = (each: Reference): boolean => each.role === 'part' && !isVague(each.region) && isInside(each.region);
  const vacancy = state.vacancy && isInside(state.vacancy.region) ? undefined : state.vacancy;
  if (vacancy === state.vacancy && !state.references.some(isLoose)) return state;
  return { ...state, vacancy, references: state.references.map((each) => (isLoose(each) ? detached(each) : each)) };
}
