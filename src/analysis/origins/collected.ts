// Scopes that release what is acquired inside them, as `tidy` does in TensorFlow.js.
import type { Resource } from '../../contracts/resource.js';
import type { Invoke } from '../../flow/graph.js';
import { argumentAround, routineAround } from '../../utils/functions.js';
import { HERE } from '../../utils/paths.js';
import { assignmentsIn, descendants, isAccess, isCall, isClosure, unwrap, type Closure } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Body, Project } from '../core/context.js';
import type { Origin } from '../core/origin.js';

/** Whether a call that a callback is given to releases what is acquired inside that callback. */
export function isCollected({ contracts: { calls } }: Project, node: ts.Node): boolean {
  return !!ts.findAncestor(node, (each) => {
    const around = argumentAround(each);
    return !!around && calls.callbackAt(around.call, around.position)?.collects === true;
  });
}

/** Whether an earlier call, in this routine or in one around it, has opened a scope. */
export function isInOpenScope(project: Project, node: ts.Node): boolean {
  const { callees, models } = project.contracts;
  const routine = routineAround(node);
  const isOpened = project.lowering
    .outlineOf(routine)
    .calls.some(
      (call) =>
        call.end <= node.pos &&
        models.index.scopeOpeners.has(callees.nameOf(call)) &&
        callees.of(call).behaviour?.opensScope,
    );
  return isOpened || (isClosure(routine) && isInOpenScope(project, routine));
}

/** What a callback makes and assigns to a variable, if it gives that to nothing that could save it. */
function leftIn({ contracts }: Project, callback: Closure, name: ts.Identifier, value: ts.Node): Resource | undefined {
  const resource =
    isCall(value) && contracts.callees.of(value).behaviour?.returns === 'owned'
      ? contracts.resources.at(value)
      : undefined;
  const isPassedOn = (each: ts.Identifier): boolean =>
    each !== name && each.text === name.text && !isAccess(each.parent);
  const isSaved =
    !ts.isExpressionStatement(name.parent.parent) || descendants(callback, ts.isIdentifier).some(isPassedOn);
  return resource?.duty === 'when-managed' && !isSaved ? resource : undefined;
}

/** The values that a collecting callback leaves in the caller's variables, and that its call has released. */
export function collectedOrigins({ project, graph }: Body, { node }: Invoke, index: number): Origin[] {
  const { contracts, lowering } = project;
  return (node.arguments ?? ([] as ts.Expression[])).map(unwrap).flatMap((callback, position) => {
    if (!isClosure(callback)) return [];
    const assignments = assignmentsIn(callback).filter(({ right }) => isCall(unwrap(right)));
    return assignments.flatMap(({ left, right }): Origin[] => {
      const binding = ts.isIdentifier(left) ? lowering.resolve(left) : undefined;
      const root = binding && graph.variables.get(binding);
      if (!root || !ts.isIdentifier(left)) return [];
      const { collects, runs } = contracts.calls.callbackAt(node, position) ?? {};
      const resource = collects && runs === 'now' ? leftIn(project, callback, left, unwrap(right)) : undefined;
      const place = { root, path: HERE, node: left };
      return resource ? [{ index, place, tenure: 'unknown', resource, releasedAt: node }] : [];
    });
  });
}
