// The one place that decides what an acquired value holds, and on what evidence.
import { ASYNC_DISPOSE, DISPOSE, follows } from '../../contracts/conventions.js';
import { UNDO, type Authority, type Resource } from '../../contracts/resource.js';
import { routineAround, type Routine } from '../../utils/functions.js';
import { contains, hasModifier, isCall, lastName, type Call } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Project, Traced } from '../core/context.js';
import { strongest, type Hold, type Testimony } from '../core/hold.js';
import type { Origin } from '../core/origin.js';
import { isExceptional, outlives } from '../core/state.js';
import type { Trace } from '../core/trace.js';
import { derivedFrom, holdAtEnd, isReturned } from './derived-holds.js';
import { releaseOfOthers, releaseOfResult } from './testimony.js';

const DECLARED: Hold = { evidence: 'declared', isLasting: false };

/** The hold that rests on nothing but what a type's release is seen to change. */
function byShape({ undoes }: Resource): Hold | undefined {
  const undone = undoes();
  return undone === 'nothing'
    ? undefined
    : { evidence: undone === 'memory' ? 'memory' : 'shape', isLasting: undone === 'memory' };
}

function byAuthority(authority: Authority, resource: Resource, { duty }: Origin): Hold | undefined {
  if (resource.holds === false) return byShape(resource);
  const evidence = resource.isMinor ? 'minor' : authority;
  return { evidence, isLasting: duty !== 'always', keepsAlive: resource.keepsAlive, startedBy: resource.startedBy };
}

/** What a factory's result holds: what it held in the factory, which may have started it. */
function byMaker(project: Project, maker: Routine, origin: Origin): Hold | undefined {
  const returned = project.acquiredIn(maker).filter(({ trace }) => isReturned(trace));
  const alike = returned.filter((each) => each.origin.resource === origin.resource);
  return strongest((alike.length ? alike : returned).map((each) => holdAtEnd(project, each)));
}

/** What the value has been given to release, by its constructor, its factory or a closure inside it. */
export function contentsOfWrapper(project: Project, { place: { node } }: Origin): Traced[] {
  return project
    .acquiredIn(routineAround(node))
    .filter(
      ({ origin, trace }) => origin.place.node !== node && [...trace.wrappers].some((each) => contains(node, each)),
    );
}

function byContents(project: Project, origin: Origin): Hold | undefined {
  return strongest(
    contentsOfWrapper(project, origin).map((each) => derivedFrom(each.origin, holdAtEnd(project, each))),
  );
}

/** An object that must first be opened holds nothing before that, and is often left running after it. */
function startersOf({ contracts }: Project, node: ts.Node): string[] | undefined {
  const isPromised = ts.isCallExpression(node) && contracts.calls.returnsPromise(node);
  const starters = contracts.declarations.openersOf(node);
  return starters.length && !(isPromised && follows('opens', lastName(node.expression))) ? starters : undefined;
}

/** Whatever is neither made nor released by way of a promise has not been shown to reach outside the program. */
function byTestimony(project: Project, { place: { node }, isPromised, resource }: Origin, testimony: Testimony): Hold {
  const startedBy = resource === UNDO ? undefined : startersOf(project, node);
  const isAsync = isPromised === true || [...(resource?.releases.keys() ?? [])].some((name) => resource?.isAsync(name));
  return { ...testimony, startedBy, isLasting: !!startedBy, isSlight: !isAsync && !startedBy };
}

/** A type with no code in sight: the project's own declaration is its word, and a dependency's is only a shape. */
function byDeclaration(project: Project, resource: Resource, origin: Origin): Hold | undefined {
  const { testimony, place } = origin;
  const shape = byShape(resource);
  if (shape?.evidence !== 'shape') return shape;
  const { callees, declarations } = project.contracts;
  if (!testimony) return declarations.isProjects(place.node) ? DECLARED : shape;
  // The project's own factory for the project's own type has shown all that there is to it.
  const isInSight = isCall(place.node) && !!callees.of(place.node).body && declarations.isProjects(place.node);
  return isInSight ? undefined : byTestimony(project, origin, testimony);
}

function byBase({ contracts }: Project, origin: Origin, classes: readonly ts.ClassLikeDeclaration[]): Hold | undefined {
  const { resource, isProjects } = contracts.declarations.unseenBaseOf(classes) ?? {};
  if (resource?.authority) return byAuthority(resource.authority, resource, origin);
  return isProjects ? DECLARED : undefined;
}

/** An instance of a class in sight, or a literal. Its code says what it holds, so testimony adds nothing. */
function byCode(
  project: Project,
  resource: Resource,
  origin: Origin,
  classes: readonly ts.ClassLikeDeclaration[],
): Hold | undefined {
  const shape = byShape(resource);
  if (!shape) return undefined;
  // All that a token does is undo something, and all that a store does is release what it is given.
  const isOnlyForRelease =
    resource.isToken === true || project.contracts.declarations.takesResources(origin.place.node);
  if (isOnlyForRelease && !resource.isInferred) return { evidence: 'derived', isLasting: false };
  const holds = [project.holdOfClass(classes), byContents(project, origin), byBase(project, origin, classes)];
  const unfounded = resource.isInferred ? undefined : { ...shape, isInSight: true };
  return strongest(holds.filter((hold) => !hold?.startedBy)) ?? strongest(holds) ?? unfounded;
}

export function decideHold(project: Project, origin: Origin): Hold | undefined {
  const { resource, maker, place, isAnnotated } = origin;
  if (!resource) return undefined;
  if (isAnnotated) return { evidence: 'stated', isLasting: false };
  if (origin.authority === 'stated' || resource.authority === 'stated') return byAuthority('stated', resource, origin);
  if (resource === UNDO)
    return origin.testimony
      ? byTestimony(project, origin, origin.testimony)
      : { evidence: 'registered', isLasting: true };
  if (maker) return strongest([byMaker(project, maker, origin), byContents(project, origin)]);
  // An element that the loop itself releases has been made by code that is out of reach.
  if (origin.testimony && !isCall(place.node) && !resource.authority)
    return byShape(resource) && { ...origin.testimony, isLasting: false };
  const classes = project.contracts.declarations.classesAt(place.node);
  // What a method with no body gives may be of any subclass.
  if (origin.testimony && classes[0] && hasModifier(classes[0], ts.SyntaxKind.AbstractKeyword))
    return byTestimony(project, origin, origin.testimony);
  if (classes.length || ts.isObjectLiteralExpression(place.node)) return byCode(project, resource, origin, classes);
  const authority = origin.authority ?? resource.authority;
  return authority ? byAuthority(authority, resource, origin) : byDeclaration(project, resource, origin);
}

function testimonyFor(project: Project, node: Call, { releases }: Trace): Testimony | undefined {
  const own =
    releases.find(({ state }) => !isExceptional(state.departure))?.node ?? releaseOfResult(project, node)?.call;
  const witness = own ?? releaseOfOthers(project, node)?.call;
  return witness && { evidence: own ? 'testified' : 'habitual', witness };
}

export function isPlainlyDropped({ first, doubts, ends, releases }: Trace): boolean {
  const isKept = ends.some(({ state }) => state.references.some(outlives));
  return !isKept && !first.handOver && !doubts.size && !releases.length;
}

/** What the handling of a value adds to its mere shape. */
export function withTestimony(project: Project, { origin, trace }: Traced, hold: Hold): Hold {
  const { node } = origin.place;
  if (hold.evidence !== 'shape' || !isCall(node)) return hold;
  const testimony = hold.isInSight ? undefined : testimonyFor(project, node, trace);
  if (testimony) return byTestimony(project, origin, testimony);
  const hasSymbol = [DISPOSE, ASYNC_DISPOSE].some((name) => origin.resource?.releases.has(name));
  // An iterator has the symbol for the sake of a loop that leaves early, and ends by being drained.
  const isIterator = !!project.contracts.declarations.memberAmong(node, ['next']);
  return hasSymbol && !isIterator && isPlainlyDropped(trace) && !startersOf(project, node)
    ? { evidence: 'symbol', isLasting: false }
    : hold;
}
