// The paths that leave a routine with a value still held, and nothing left that could release it.
import { follows } from '../../contracts/conventions.js';
import type { Variable } from '../../flow/graph.js';
import { isElementKey } from '../../utils/paths.js';
import { lastName } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Body, Traced } from '../core/context.js';
import type { Origin } from '../core/origin.js';
import { carriesDuty, isExceptional, outlives, type Reference, type State } from '../core/state.js';
import type { End, Trace } from '../core/trace.js';
import { isOwnedParameter } from '../origins/annotated.js';
import { isResultIgnored } from '../origins/components.js';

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

/** Whether a variable is a record or a collection that ends with the routine. A resource looks after what is put in it. */
function isEmptiedHere(body: Body, root: Variable): boolean {
  const { binding } = root;
  return isOwnedParameter(body, root) && typeof binding === 'object' && !body.project.contracts.resources.at(binding);
}

/** Whether something that outlives the routine keeps the value. */
function isKept(body: Body, origin: Origin, { state, exit }: End): boolean {
  const { graph, project } = body;
  // An object whose constructor throws is never seen again.
  const isAbandoned = ({ root }: Reference): boolean =>
    root === origin.place.root ||
    isEmptiedHere(body, root) ||
    (root.kind === 'result' && isResultIgnored(project, graph.routine)) ||
    (!!exit?.isThrow && (root.kind === 'result' || (root.kind === 'this' && ts.isClassLike(graph.routine))));
  // An object that keeps a value with no annotations may release it in a way that is out of sight.
  const mayRelease = (each: Reference): boolean =>
    carriesDuty(each) || (!origin.isAnnotated && (each.role === 'holder' || each.role === 'closure'));
  return state.references.some((each) => outlives(each) && !isAbandoned(each) && !each.ended && mayRelease(each));
}

/** Where some element that may be the value is released or given away. That is taken to reach every element there by then. */
function sweepsOf({ releases, picks }: Trace): ts.Node[] {
  const isOfElement = ({ references }: State): boolean => references.some(({ path }) => path.some(isElementKey));
  return [
    ...releases.filter(({ isUncertain, state }) => isUncertain && isOfElement(state)).map(({ node }) => node),
    ...picks,
  ];
}

export function openPathsOf(body: Body, { origin, trace }: Traced): End[] {
  const [disproved, sweeps] = [disprovedIn(trace), sweepsOf(trace)];
  const trustsTests = !(origin.isAnnotated && body.project.isStrict);
  const isReleasedIfOpen = trustsTests && trace.releases.some(({ state }) => state.isInspected);
  const isWrapperHandedOn = !origin.isAnnotated && (!!trace.first.handOver || trace.doubts.size > 0);
  const isEmptyStore =
    !origin.isAnnotated &&
    !!origin.resource?.isStore &&
    ts.isNewExpression(origin.place.node) &&
    !trace.first.use &&
    !trace.ownCalls.size;
  return trace.ends.filter((end) => {
    const { status, isIdle, doubt, isInspected, isWrapped, departure } = end.state;
    if (status !== 'held' || isIdle || isKept(body, origin, end)) return false;
    const mayBeTaken = !!doubt && !disproved.has(doubt);
    const mayBeClosed = !!isInspected && isReleasedIfOpen;
    const isSwept = sweeps.some((node) => !departure || departure.node.pos > node.pos);
    const isExcused = isExceptional(departure) ? isEmptyStore : !!isWrapped && isWrapperHandedOn;
    return !mayBeTaken && !mayBeClosed && !isSwept && !isExcused;
  });
}
