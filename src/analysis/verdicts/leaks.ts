// A leak takes three facts: the value holds something, its owner ends, and the path there can happen.
import { follows } from '../../contracts/conventions.js';
import type { Place } from '../../flow/graph.js';
import { startsWith } from '../../utils/paths.js';
import { isAccess, isCall, isThis, lastName, receiverOf } from '../../utils/syntax.js';
import type { ts } from '../../utils/typescript.js';
import type { Body, Project, Traced } from '../core/context.js';
import type { FieldLeak, Leak } from '../core/findings.js';
import { isFounded } from '../core/hold.js';
import type { Origin } from '../core/origin.js';
import { isExceptional, type Departure } from '../core/state.js';
import { isSpeltOut, type End, type Trace } from '../core/trace.js';
import { contentsOfWrapper, withTestimony } from '../origins/holds.js';
import { resolveTerm } from '../origins/keys.js';
import { callOwner, isLeftRunning } from '../owners/call.js';
import { effectOwner } from '../owners/effect.js';
import { handleOwner } from '../owners/handle.js';
import { objectOwner } from '../owners/object.js';
import type { Acquired } from '../owners/owner.js';
import { programOwner } from '../owners/program.js';
import { isReachedOnce } from '../owners/singletons.js';
import { testOwner } from '../owners/test.js';
import { track } from '../transfer/track.js';
import { isAccepted, isOwedEverywhere } from './evidence.js';
import { openPathsOf } from './open-paths.js';

/** The first of these that has a value is its owner. */
const OWNERS = [testOwner, effectOwner, programOwner, handleOwner, objectOwner, callOwner];
const ENDING_OWNERS = [effectOwner, handleOwner, objectOwner, callOwner];

/** The ways out of a routine, likeliest first. */
const LIKELIHOOD: readonly Departure['by'][] = ['return', 'break', 'continue', 'throw', 'await', 'call', 'yield'];

function likeliest(paths: readonly End[], trace: Trace): { how: Leak['how']; other: ts.Node | undefined } {
  const states = paths.map(({ state }) => state);
  const overwrite = states.find((state) => state.overwrite)?.overwrite;
  if (overwrite) return { how: 'overwrite', other: overwrite };
  const settlement = trace.releases[0]?.node ?? trace.first.move ?? trace.first.handOver;
  const isEverSettled = !!settlement || trace.ends.filter(({ state }) => !state.isIdle).length > paths.length;
  if (!isEverSettled) return { how: 'never', other: undefined };
  const departures = states.flatMap(({ departure }) => departure ?? []);
  if (departures.length < states.length) return { how: 'end', other: settlement };
  const [first] = departures.sort(
    (a, b) => LIKELIHOOD.indexOf(a.by) - LIKELIHOOD.indexOf(b.by) || a.node.pos - b.node.pos,
  );
  return { how: first?.by ?? 'end', other: first?.node };
}

/** A wrapper has nothing to lose on the kind of path on which the routine releases what it wraps. */
function withoutUnwrapped({ body, origin, hold }: Acquired, paths: readonly End[]): readonly End[] {
  const wrapped = contentsOfWrapper(body.project, origin).find((each) => each.origin.place.node === hold.inner?.node);
  const direct =
    wrapped?.trace.releases.filter(
      ({ state, isOfOwner, isUncertain }) => state.status === 'handed' && !isOfOwner && !isUncertain,
    ) ?? [];
  return paths.filter(
    ({ state }) => !direct.some((each) => isExceptional(each.state.departure) === isExceptional(state.departure)),
  );
}

/** A lock on what the routine has just made keeps nobody else out. */
function locksItsOwn(project: Project, { place: { node } }: Origin): boolean {
  const isLock = isCall(node) && project.contracts.callees.of(node).behaviour?.receiver === 'lock';
  const receiver = isLock ? receiverOf(node) : undefined;
  const { root, path } = receiver ? resolveTerm(project, { node: receiver }) : {};
  return typeof root === 'object' && !path?.length && isCall(root) && !follows('looksUp', lastName(root.expression));
}

/** A failure that merely may happen is not worth a report if little is held, or if it can only spoil the program's start. */
function worthwhile({ body: { project }, origin, hold }: Acquired, paths: readonly End[]): readonly End[] {
  if (project.isStrict) return paths;
  // That one branch ends a value of an unknown type does not show that the others must.
  if (hold.isSlight && hold.evidence === 'testified' && paths.some(({ state, exit }) => exit && !state.departure))
    return [];
  if (paths.every(isSpeltOut)) return paths;
  const isPetty =
    hold.isSlight === true ||
    (hold.evidence !== 'stated' && (locksItsOwn(project, origin) || isReachedOnce(project, origin.place.node)));
  return isPetty ? paths.filter(isSpeltOut) : paths;
}

/** Finds what a value holds. If it must be started first, it is followed again to see where it has been. */
function withHold(body: Body, traced: Traced, others: readonly Traced[]): Acquired | undefined {
  const { project } = body;
  const own = project.holdOf(traced.origin);
  const hold = own && withTestimony(project, traced, own);
  if (!isAccepted(project, hold)) return undefined;
  const origin = { ...traced.origin, startedBy: hold.startedBy };
  return { body, hold, others, origin, trace: hold.startedBy ? track(body, origin) : traced.trace };
}

/** A routine that ends an element through another name for it may drop what `splice` then gives. */
function isEndedAsElement({ graph }: Body, { origin }: Traced, others: readonly Traced[]): boolean {
  const taking = graph.operations[origin.index];
  if (taking?.kind !== 'call' || !origin.isAnnotated || origin.place.root.mentions.length > 1) return false;
  const isCollection = ({ root, path }: Place): boolean =>
    root === taking.receiver?.root && startsWith(taking.receiver.path, path);
  return (
    origin.place.path.length > 0 && others.some((each) => each.trace.hasEndedPart && isCollection(each.origin.place))
  );
}

export function leakOf(body: Body, traced: Traced, others: readonly Traced[]): Leak | FieldLeak | undefined {
  const { resource, duty, place } = traced.origin;
  const isReported = traced.trace.findings.some(({ kind }) => kind === 'unnamed-owner');
  const acquired =
    resource && duty && !isReported && openPathsOf(body, traced).length ? withHold(body, traced, others) : undefined;
  if (!resource || !acquired || isEndedAsElement(body, traced, others)) return undefined;
  const { hold, trace } = acquired;
  const owner = (isOwedEverywhere(body.project, hold) ? ENDING_OWNERS : OWNERS).find((each) => each.owns?.(acquired));
  const open = worthwhile(acquired, openPathsOf(body, acquired));
  const paths = owner?.leaksOn?.(acquired, hold.inner ? withoutUnwrapped(acquired, open) : open) ?? [];
  if (!paths.length) return undefined;
  const { how, other = place.node } = likeliest(paths, trace);
  if (how === 'overwrite' && isAccess(other) && isThis(other.expression)) {
    return { kind: 'overwritten-field', at: other, subject: other, other: place.node, resource, hold, holds: 'one' };
  }
  const isStarted = [...trace.ownCalls].some((call) => follows('opens', lastName(call.expression)));
  const isMeantToRun =
    owner === effectOwner || (how === 'never' && (isLeftRunning(acquired) || (isStarted && !isFounded(hold))));
  return {
    kind: 'leak',
    at: place.node,
    subject: place.node,
    other,
    how,
    resource,
    hold,
    isMeantToRun,
    isInEffect: owner === effectOwner,
    inside: traced.origin.inside,
  };
}
