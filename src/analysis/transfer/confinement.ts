// Whether an object that a local variable names can be seen from outside the routine.
import { inputsOf, type Operation, type Variable } from '../../flow/graph.js';
import { ts } from '../../utils/typescript.js';
import type { Body } from '../core/context.js';

/** `fresh` was made here and has not been shown to other code. `outer` is part of `this`, a parameter or an outer variable. */
export type Reach = 'fresh' | 'outer' | 'unknown';

function isBuiltInCollection({ project }: Body, operation: Operation): boolean {
  if (operation.kind !== 'call' || !ts.isNewExpression(operation.node)) return false;
  const { types } = project.contracts;
  return types.elementOf(types.at(operation.node)) !== undefined;
}

function reachOfDefinition(body: Body, operation: Operation, index: number, depth: number): Reach | undefined {
  if (operation.kind === 'create' || isBuiltInCollection(body, operation)) return 'fresh';
  if (operation.kind !== 'assign') return 'unknown';
  const { source } = operation;
  if (!source) return undefined;
  if (source.root.kind !== 'temporary' && source.root.kind !== 'local') return 'outer';
  const reach = reachOf(body, source.root, index, depth + 1);
  return reach === 'fresh' && source.root.kind === 'local' ? 'unknown' : reach;
}

/** Whether an operation may leave the object where other code can get it. */
function shares({ project }: Body, operation: Operation, root: Variable): boolean {
  if (operation.kind === 'closure') return true;
  if (operation.kind === 'assign') return operation.source?.root === root && !operation.source.path.length;
  if (operation.kind !== 'call' || !inputsOf(operation).some((each) => each.root === root)) return false;
  return (
    operation.args.some((each) => each.root === root && !each.path.length) &&
    !project.contracts.callees.of(operation.node).behaviour
  );
}

/** What is known, just before the operation at `index`, of the object in a local or temporary variable. */
export function reachOf(body: Body, root: Variable, index: number, depth = 0): Reach {
  if (depth > 4 || root.isAssignedByClosure) return 'unknown';
  const found = new Set<Reach>();
  for (const at of root.mentions) {
    const operation = body.graph.operations[at];
    if (!operation) continue;
    const isDefinition = 'target' in operation && operation.target.root === root && !operation.target.path.length;
    const reach = isDefinition
      ? reachOfDefinition(body, operation, at, depth)
      : at < index && shares(body, operation, root)
        ? 'unknown'
        : undefined;
    if (reach) found.add(reach);
    // A constant has one definition, and what comes after `index` cannot have shared it yet.
    if (at >= index && !root.isReassigned && root.kind === 'local') break;
  }
  if (found.has('outer')) return 'outer';
  return found.has('unknown') ? 'unknown' : 'fresh';
}
