// What becomes of one resource in its routine, which tells whether a scope could release it.
import type { Resource } from '../../contracts/resource.js';
import type { Variable } from '../../flow/graph.js';
import { routineAround, type Routine } from '../../utils/functions.js';
import { memoize, memoizeWeakly } from '../../utils/memo.js';
import type { ts } from '../../utils/typescript.js';
import type { Project } from '../core/context.js';
import { isExceptional, outlives, type State } from '../core/state.js';
import type { Trace } from '../core/trace.js';
import { originsOf } from '../origins/find-origins.js';
import { track } from '../transfer/track.js';
import { disprovedIn } from './open-paths.js';

/** What becomes of a resource in the routine that acquires it. */
export interface Life {
  readonly resource: Resource;
  /** The receivers and arguments of its releases. */
  readonly releases: readonly ts.Node[];
  /** Where it is moved, stored or returned, or something that depends on it is. */
  readonly partings: readonly ts.Node[];
  /** The variables that hold it or depend on it. */
  readonly holders: readonly Variable[];
  /** Some path misuses it, or ends while work on it is pending. */
  readonly isUnsettled: boolean;
  /** For each path that still holds it at the end, the assignment that lost it. */
  readonly overwrites: readonly (ts.Node | undefined)[];
}

const acquisitionsIn = memoizeWeakly((project: Project) =>
  memoize((routine: Routine) => {
    const body = project.open(routine);
    const whole = originsOf(body, []).filter(({ place }) => !place.path.length);
    return { body, origins: new Map(whole.map((origin) => [origin.place.node, origin])) };
  }),
);

function partingsOf(trace: Trace): ts.Node[] {
  const { first, ends, doubts } = trace;
  const lent = disprovedIn(trace);
  const escapes = ends.flatMap(({ state }) =>
    state.references.filter((each) => outlives(each) && each.role !== 'part'),
  );
  return [
    ...[first.move, first.handOver].filter((node) => node !== undefined),
    ...[...doubts.keys()].filter((node) => !lent.has(node)),
    ...escapes.flatMap(({ since }) => since ?? []),
  ];
}

/** The life of the resource that a call or a parameter gives. */
export function lifeOf(project: Project, acquisition: ts.Node): Life | undefined {
  const { body, origins } = acquisitionsIn(project)(routineAround(acquisition));
  const origin = origins.get(acquisition);
  if (!origin?.resource) return undefined;
  const holders = new Set<Variable>();
  const trace = track(body, origin, undefined, (_, { references }) => {
    for (const { root, role } of references) if (root.binding && role !== 'part') holders.add(root);
  });
  const held = trace.ends.map(({ state }) => state).filter(({ status }) => status === 'held');
  const isBusy = ({ loans, departure }: State): boolean => loans.length > 0 && !isExceptional(departure);
  return {
    resource: origin.resource,
    releases: [...new Set(trace.releases.map(({ node }) => node))],
    partings: partingsOf(trace),
    holders: [...holders],
    isUnsettled: trace.findings.length > 0 || trace.unfinished.size > 0 || held.some(isBusy),
    overwrites: held.map(({ overwrite }) => overwrite),
  };
}

/** Whether every variable that holds the value is declared in `block`, and only ever holds that value. */
export function isConfinedTo(block: ts.Block, { holders, partings, isUnsettled }: Life): boolean {
  const isInside = ({ kind, binding, isReassigned, isAssignedByClosure }: Variable): boolean => {
    if (typeof binding !== 'object' || isReassigned || isAssignedByClosure) return false;
    return kind === 'parameter' ? binding.parent.parent === block.parent : kind === 'local' && binding.pos >= block.pos;
  };
  return !isUnsettled && !partings.length && holders.every(isInside);
}
