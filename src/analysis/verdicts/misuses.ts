// The faults that show while a value is being followed, unlike a leak, which shows at the end.
import { ASYNC_DISPOSE, DISPOSE } from '../../contracts/conventions.js';
import { isAsync, isCall, receiverOf } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Body, Project, Traced } from '../core/context.js';
import type { Finding } from '../core/findings.js';
import type { Origin } from '../core/origin.js';
import { carriesDuty, outlives } from '../core/state.js';
import type { Trace } from '../core/trace.js';
import { isInTest } from '../origins/test-code.js';
import { oneUseForEachCause } from './causes.js';

/** An asynchronous callback outlives a lender that does not wait for it. */
function lateUseOf({ graph }: Body, { lender }: Origin, { first: { lateUse } }: Trace): Finding[] {
  const isFault = lender && !lender.waits && lateUse && isAsync(graph.routine);
  return isFault ? [{ kind: 'use-after-release', at: lateUse, subject: lateUse, other: lender.call }] : [];
}

/** The counts that a routine adds and leaves to nobody. Other code may give up those of a field or an outer variable. */
function openCountsOf({ isStrict }: Project, { place }: Origin, { ends }: Trace): Finding[] {
  const { kind } = place.root;
  const isLeftToOthers = kind === 'outer' ? !isStrict : kind === 'this' && outlives(place);
  return (isLeftToOthers ? [] : ends).flatMap(
    ({ state: { status, counts = [], innerCounts = [], departure, references }, exit }) => {
      const isHandedOn = references.some(
        (each) => outlives(each) && carriesDuty(each) && (each.role !== 'self' || (!!each.path.length && !!each.since)),
      );
      // The release of the whole gives up only its own count of a part.
      const ofParts =
        status === 'released' ? innerCounts.filter(({ key }) => key.startsWith('part')).map(({ call }) => call) : [];
      return (isHandedOn ? [] : [...counts, ...ofParts]).filter(isCall).map((at) => {
        return {
          kind: 'open-count',
          at,
          subject: receiverOf(at) ?? at,
          other: departure?.node ?? exit?.node ?? at,
        } as const;
      });
    },
  );
}

/** What is lent for writing must be given back whole. */
function vacanciesLeftBy({ graph }: Body, { tenure, place }: Origin, { ends }: Trace): Finding[] {
  const isLent = tenure === 'borrowedMut' && place.root.kind === 'parameter';
  return (isLent ? ends : []).flatMap(({ state: { vacancy }, exit }): Finding[] => {
    if (!vacancy || exit?.isThrow !== false) return [];
    return [
      { kind: 'gap', at: vacancy.node, subject: vacancy.node, other: graph.routine, isMove: vacancy.by === 'move' },
    ];
  });
}

/** A dependency's bare `dispose()` often only empties its object, which can then be used again. */
function isKnownToEnd({ contracts }: Project, { resource, tenure, place: { node } }: Origin): boolean {
  if (!resource || resource.authority || [DISPOSE, ASYNC_DISPOSE].some((name) => resource.releases.has(name)))
    return true;
  // So does the project's own, if it is seen to clear only memory of an object that others keep.
  return contracts.declarations.isProjects(node) && (tenure === 'owned' || resource.undoes() === 'outside');
}

/** A release that is given something undoes one start, as `unobserve` does, and leaves the value to its other users. */
function undoesOneStart({ resource }: Origin, { kind, at }: Finding): boolean {
  const call = kind === 'release-of-borrow' && resource?.startedBy ? ts.findAncestor(at.parent, isCall) : undefined;
  return !!call?.arguments?.length && receiverOf(call) === at;
}

export function misusesOf(body: Body, { origin, trace }: Traced): Finding[] {
  const { project } = body;
  const { node } = origin.place;
  // Each element of an iterator of temporaries is stale once the next is taken.
  if (origin.isGathered && origin.tenure === 'temporary')
    return [{ kind: 'stored-temporary', at: node, subject: node, other: node }];
  const all = [
    ...oneUseForEachCause(trace.findings).filter((each) => !undoesOneStart(origin, each)),
    ...lateUseOf(body, origin, trace),
    ...openCountsOf(project, origin, trace),
    ...vacanciesLeftBy(body, origin, trace),
  ];
  if (origin.isAnnotated || project.isStrict) return all;
  // A test that misuses a value by mistake fails by itself, so one that passes does it on purpose.
  return all.filter(
    ({ kind, at }) => !isInTest(project, at) && (kind !== 'use-after-release' || isKnownToEnd(project, origin)),
  );
}
