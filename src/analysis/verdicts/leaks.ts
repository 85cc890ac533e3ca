// Reads from the trace of an acquired resource whether some path leaves it unreleased.
import { follows, isReleaseName } from '../../contracts/conventions.js';
import { placeKey } from '../../flow/facts.js';
import { classOfThis } from '../../utils/functions.js';
import { isElementKey } from '../../utils/paths.js';
import { isAccess, isAsync, isThis, lastName, outermost } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Body } from '../core/context.js';
import type { FieldLeak, Leak } from '../core/findings.js';
import type { Origin } from '../core/origin.js';
import { outlivesSource } from '../owners/registrations.js';
import { carriesDuty, isExceptional, outlives, type Reference, type State } from '../core/state.js';
import { tendsTeardown } from '../../contracts/teardowns.js';
import type { Trace } from '../core/trace.js';

/** Whether a release depends on an option such as `autoClose`. Without it, the value is meant to be someone else's. */
function isOptional(release: ts.Node): boolean {
  const guard = ts.findAncestor(release, (node) => ts.isIfStatement(node) || ts.isFunctionLike(node));
  const test = guard && ts.isIfStatement(guard) ? guard.expression : undefined;
  return !!test && follows('choosesOwner', lastName(ts.isPrefixUnaryExpression(test) ? test.operand : test));
}

/** The callees out of sight that cannot have taken the value, because the routine goes on to release it. */
export function disprovedIn({ releases, doubts }: Trace): ReadonlySet<ts.Node> {
  const disproved = new Set(
    releases.flatMap(({ node, state }) =>
      isExceptional(state.departure) || isOptional(node) ? [] : (state.doubt ?? []),
    ),
  );
  for (const node of disproved) for (const earlier of doubts.get(node) ?? []) disproved.add(earlier);
  return disproved;
}

/** Whether a path leaves before a new object has anything to lose: a store is empty, or a client has not connected. */
function isTooEarly({ resource, duty, place }: Origin, { first, ownCalls }: Trace, { departure }: State): boolean {
  if (!departure || !ts.isNewExpression(place.node)) return false;
  if (resource?.isStore) return isExceptional(departure) && !first.use && !ownCalls.size;
  const isBefore = (call: ts.Node): boolean => departure.node.end <= call.pos;
  return duty === 'when-released' && !!resource?.opensLater && ownCalls.size > 0 && [...ownCalls].every(isBefore);
}

function leakingStates({ graph }: Body, origin: Origin, trace: Trace): State[] {
  const disproved = disprovedIn(trace);
  const isReleasedIfOpen = trace.releases.some(({ state }) => state.isInspected);
  const isWrapperHandedOn = !origin.isAnnotated && (!!trace.first.handOver || trace.doubts.size > 0);
  // A release of some element, by index or by key, is taken to reach every element that is there by then.
  const sweeps = trace.releases.filter(
    ({ isUncertain, state }) => isUncertain && state.references.some(({ path }) => path.some(isElementKey)),
  );
  return trace.ends.flatMap(({ state, exit }) => {
    const { status, doubt, isInspected, isWrapped, departure, references } = state;
    if (status !== 'held' || (doubt && !disproved.has(doubt)) || (isInspected && isReleasedIfOpen)) return [];
    // A wrapper that is handed on at all has found its owner, if it has one.
    if (isWrapped && isWrapperHandedOn && !isExceptional(departure)) return [];
    if (isTooEarly(origin, trace, state)) return [];
    if ([...sweeps.map(({ node }) => node), ...trace.picks].some((node) => !departure || departure.node.pos > node.pos))
      return [];
    // An object whose constructor throws is never seen again.
    const isAbandoned = ({ root }: Reference): boolean =>
      root === origin.place.root ||
      (!!exit?.isThrow && (root.kind === 'result' || (root.kind === 'this' && ts.isClassLike(graph.routine))));
    const keepers = references.filter((each) => outlives(each) && !isAbandoned(each) && !each.ended);
    // An object that keeps a value with no annotations may release it in a way that is out of sight.
    const isKept = keepers.some(
      (each) => carriesDuty(each) || (!origin.isAnnotated && (each.role === 'holder' || each.role === 'closure')),
    );
    return isKept ? [] : [state];
  });
}

/** Whether what made the value is itself made or released by the routine. */
function endsWithParent({ graph: { operations } }: Body, { index }: Origin): boolean {
  const made = operations[index];
  const parent = made?.kind === 'call' ? made.receiver : undefined;
  if (!parent || parent.root.kind === 'local' || parent.root.kind === 'temporary') return true;
  return operations.some(
    (each) =>
      each.kind === 'call' &&
      each.receiver &&
      placeKey(each.receiver) === placeKey(parent) &&
      isReleaseName(lastName(each.node.expression)),
  );
}

/** Whether the resource's duty applies here. `isManaged` says that the routine releases another of its kind. */
function isDue(body: Body, origin: Origin, trace: Trace, isManaged: () => boolean): boolean {
  const { project } = body;
  const { duty, place, resource } = origin;
  if (duty === 'in-parent' && endsWithParent(body, origin)) return false;
  // Naming a lock's guard shows that it was meant to be released through that name.
  if (resource?.isGuard && ts.isVariableDeclaration(outermost(place.node).parent)) return true;
  // A release that only cleans up after a failure does not show that one was meant otherwise.
  if (duty === 'always' || trace.releases.some(({ state }) => !isExceptional(state.departure))) return true;
  if (trace.ends.some(({ state }) => state.references.some((each) => each.role === 'releaser' && outlives(each))))
    return true;
  // A scope that collects such values cannot wait for an asynchronous function.
  if (duty === 'when-managed') return isAsync(body.graph.routine) || isManaged();
  const owner = duty === 'in-owner' ? classOfThis(place.node) : undefined;
  return !!owner && tendsTeardown(project.contracts, owner) && outlivesSource(project, owner, place.node);
}

function explain(states: readonly State[], trace: Trace): { how: Leak['how']; other: ts.Node | undefined } {
  const isEverSettled =
    trace.ends.length > states.length || trace.releases.length > 0 || !!trace.first.handOver || !!trace.first.move;
  const overwrite = states.find((state) => state.overwrite)?.overwrite;
  if (overwrite) return { how: 'overwrite', other: overwrite };
  if (!isEverSettled) return { how: 'never', other: undefined };
  const departures = states.flatMap(({ departure }) => departure ?? []).sort((a, b) => a.node.pos - b.node.pos);
  const first = departures.length === states.length ? departures[0] : undefined;
  return first
    ? { how: first.by, other: first.node }
    : { how: 'end', other: trace.releases[0]?.node ?? trace.first.move ?? trace.first.handOver };
}

export function leakOf(
  body: Body,
  origin: Origin,
  trace: Trace,
  isManaged: () => boolean,
): Leak | FieldLeak | undefined {
  const { resource, duty, place } = origin;
  if (!resource || !duty || trace.findings.some(({ kind }) => kind === 'unnamed-owner')) return undefined;
  const states = leakingStates(body, origin, trace).filter(
    ({ departure }) => duty !== 'if-thrown' || isExceptional(departure),
  );
  if (!states.length || !isDue(body, origin, trace, isManaged)) return undefined;
  const { how, other = place.node } = explain(states, trace);
  if (how === 'overwrite' && isAccess(other) && isThis(other.expression)) {
    return { kind: 'overwritten-field', at: other, subject: other, other: place.node, resource, holds: 'one' };
  }
  return { kind: 'leak', at: place.node, subject: place.node, other, how, resource };
}
