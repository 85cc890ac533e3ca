// A tie is what a routine starts and leaves for an owner that outlives it to end: a listener, a timer, or a value
// that it puts in a variable of that owner.
import { handleReleasedBy, type Resource } from '../../contracts/resource.js';
import { placeKey } from '../../flow/facts.js';
import type { Graph, Operation, Variable } from '../../flow/graph.js';
import { routineAround, type Routine } from '../../utils/functions.js';
import { addTo, memoize, memoizeWeakly, remember } from '../../utils/memo.js';
import { HERE } from '../../utils/paths.js';
import { contains, destinationAt, isCall, rootOf, type Call } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Body, Project, Traced } from '../core/context.js';
import type { Origin } from '../core/origin.js';
import type { Registration } from '../core/registration.js';
import { outlives } from '../core/state.js';
import type { Entry } from '../core/summary.js';
import { Trace } from '../core/trace.js';
import { functionsAt, isUnguarded, reachedFrom, routinesIn, surelyRunBy } from '../origins/function-values.js';
import { compareSources, isOnGlobal, mayBeEqual } from '../origins/keys.js';
import { provenanceOf, type Provenance } from '../origins/provenance.js';
import { endsRegistration, isRemoval, registrationsIn, registrationsWithin } from '../origins/registrations.js';
import { twinsOf } from '../origins/twins.js';
import { track } from '../transfer/track.js';

interface Base<Kind extends string> {
  readonly kind: Kind;
  readonly call: Call;
  /** The routine that starts it. */
  readonly routine: Routine;
  /** Whether a routine's own code ends it, or gives it to code that may. */
  isEndedIn(routine: Routine): boolean;
}

export interface ListenerTie extends Base<'listener'> {
  readonly registration: Registration;
  /** The routines that plainly take it off. Others may too. */
  readonly removers: readonly Routine[];
}

export interface ValueTie extends Base<'value' | 'timer'>, Traced {
  readonly resource: Resource;
  /** The variables and fields that it is left in. */
  readonly places: readonly Entry[];
}

export type Tie = ListenerTie | ValueTie;

export function isEndedInAny(tie: Tie, routines: readonly Routine[]): boolean {
  const isPlain = tie.kind === 'listener' && tie.removers.some((each) => routines.includes(each));
  return isPlain || routines.some((routine) => tie.isEndedIn(routine));
}

/** Whether running these functions can end a tie, themselves or through what they name. */
export function isEndedBy(project: Project, tie: Tie, functions: readonly (ts.Node | undefined)[]): boolean {
  return isEndedInAny(
    tie,
    reachedFrom(
      project,
      functions.flatMap((each) => functionsAt(project, each)),
    ),
  );
}

/** Whether any code in a scope, or that it names, can end a tie. */
export function isEndedAnywhere(project: Project, tie: Tie, scope: ts.Node): boolean {
  if (tie.kind === 'listener' && tie.removers.some((each) => contains(scope, each))) return true;
  const scopes = ts.isClassLike(scope) ? project.contracts.declarations.lineOf(scope) : [scope];
  return isEndedInAny(tie, reachedFrom(project, scopes.flatMap(routinesIn)));
}

/** Whether a listener that is added beside it is sure to take it off, as the end of a drag does. */
export function endsByItself(project: Project, tie: ListenerTie): boolean {
  const handlers = registrationsIn(project, [tie.routine]).flatMap((each) =>
    isRemoval(each) ? [] : functionsAt(project, each.handler?.node),
  );
  const isCounterpart = (routine: Routine): boolean =>
    !functionsAt(project, tie.registration.handler?.node).includes(routine);
  return isEndedInAny(tie, [
    ...surelyRunBy(project, handlers),
    ...reachedFrom(project, handlers.filter(isCounterpart)),
  ]);
}

/** Whether a one-shot timer's callback is sure to start it again. */
export function rearms(project: Project, { call, routine }: Tie): boolean {
  return isUnguarded(call) && surelyRunBy(project, functionsAt(project, call.arguments?.[0])).includes(routine);
}

export function listenerTie(project: Project, routine: Routine, registration: Registration): ListenerTie {
  const isEndedIn = memoize((each: Routine) =>
    project.lowering.outlineOf(each).calls.some((call) => endsRegistration(project, call, registration)),
  );
  const removers = twinsOf(project, registration).map(({ call }) => routineAround(call));
  return { kind: 'listener', call: registration.call, routine, registration, removers, isEndedIn };
}

const localsByName = memoizeWeakly(({ variables }: Graph) => {
  const locals = new Map<Variable['name'], Variable[]>();
  for (const variable of variables.values()) if (variable.kind === 'local') addTo(locals, variable.name, variable);
  return locals;
});

/** The variables and fields that the assignment of a value names, past the routine's own temporaries. */
function placesOf({ ends }: Trace, { graph }: Body, call: Call, resource: Resource): Entry[] {
  const kept = ends.flatMap(({ state }) => state.references).filter((each) => each.role === 'self' && outlives(each));
  const holder = destinationAt(call);
  const local = holder && ts.isIdentifier(holder) ? (localsByName(graph).get(holder.text) ?? []) : [];
  const places = new Map(
    [...kept, ...local.map((root) => ({ root, path: HERE }))].map((place) => [placeKey(place), place]),
  );
  return [...places.values()].map(({ root, path }) => ({
    slot: root.binding ?? root.kind,
    path,
    role: 'self',
    resource,
    isAnnotated: false,
  }));
}

export function valueTie(body: Body, traced: Traced, kind: ValueTie['kind']): ValueTie | undefined {
  const { project, graph } = body;
  const { resource, place } = traced.origin;
  if (!resource || !isCall(place.node) || place.path.length) return undefined;
  const places = placesOf(traced.trace, body, place.node, resource);
  const isEndedIn = memoize((routine: Routine) =>
    places.some((entry) => project.summaryOf(routine, entry).fate !== 'kept'),
  );
  return { ...traced, kind, call: place.node, routine: graph.routine, resource, places, isEndedIn };
}

const timers = new Map<string, Resource>();

function cancellable(name: string, isByMethod: boolean): Resource {
  const handle = handleReleasedBy(name, { duty: 'when-released' });
  return isByMethod ? { ...handle, releasedBy: undefined, releases: new Map([[name, 'soft']]) } : handle;
}

/** A one-shot timer is no resource to its own routine, so it is followed only here. */
export function timerTie(body: Body, call: Call): ValueTie | undefined {
  const cancelledBy = body.project.contracts.callees.of(call).behaviour?.cancelledBy;
  const index = cancelledBy
    ? body.graph.operations.findIndex(({ kind, node }) => kind === 'call' && node === call)
    : -1;
  const operation = body.graph.operations[index];
  if (!cancelledBy || operation?.kind !== 'call') return undefined;
  const isByMethod = !!body.project.contracts.declarations.memberAmong(call, [cancelledBy]);
  const resource = remember(timers, cancelledBy, () => cancellable(cancelledBy, isByMethod));
  const origin: Origin = { index, place: operation.target, tenure: 'owned', resource, duty: 'when-released' };
  return valueTie(body, { origin, trace: track(body, origin) }, 'timer');
}

/** Follows a listener down every path of its routine, until `ends` says that an operation ends it. */
export function followListener(
  project: Project,
  { routine, call }: ListenerTie,
  ends: (operation: Operation) => boolean,
): Trace {
  const body = project.open(routine);
  const index = body.graph.operations.findIndex(({ kind, node }) => kind === 'call' && node === call);
  const operation = body.graph.operations[index];
  return operation?.kind === 'call'
    ? track(body, { index, place: operation.target, tenure: 'owned', duty: 'always', isEndedBy: ends })
    : new Trace();
}

/** Whether all that keeps a value is declared in a scope, or is a field, and so goes when its owner does. */
export function isKeptOnlyIn({ places, trace }: ValueTie, scope: ts.Node): boolean {
  const isInside = ({ slot }: Entry): boolean =>
    typeof slot === 'object' ? contains(scope, slot) && !ts.isParameter(slot.parent) : slot === 'this';
  return places.every(isInside) && !trace.first.handOver && !trace.doubts.size;
}

/** Where the thing that a listener is added to comes from. */
export function provenanceOfListener(project: Project, { registration }: ListenerTie, scope: ts.Node): Provenance {
  if (!registration.source || isOnGlobal(project, registration)) return 'given';
  const { node, given } = registration.source;
  const root = rootOf(node);
  const argument = ts.isIdentifier(root) ? given?.get(project.lowering.resolve(root)?.parent ?? root) : undefined;
  return given && !argument ? 'unknown' : provenanceOf(project, argument?.node ?? node, scope);
}

/** Whether the code of a scope takes off other listeners that it adds to the same source, and how many it does not. */
export function siblingsOf(project: Project, tie: ListenerTie, scope: ts.Node): { removed: number; left: number } {
  const all = registrationsWithin(project)(scope);
  const added = all.filter(
    (each) =>
      !isRemoval(each) && each !== tie.registration && compareSources(project, each, tie.registration) === 'same',
  );
  const removals = all.filter(isRemoval);
  const removed = added.filter(
    (each) => twinsOf(project, each).length > 0 || removals.some((other) => mayBeEqual(project, other, each)),
  ).length;
  return { removed, left: added.length - removed };
}
