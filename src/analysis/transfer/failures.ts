// Which failures are a way out of a routine.
import { follows } from '../../contracts/conventions.js';
import type { Leave } from '../../flow/graph.js';
import { memoizeWeakly } from '../../utils/memo.js';
import { descendants, inputsOfCall, isCall, isInFinally, unwrapAwaited } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Tracker } from '../core/context.js';
import type { State } from '../core/state.js';

/** Whether an expression names the value, as `once(socket, 'open')` and a promise of its events do. */
function names({ project }: Tracker, { references }: State, expression: ts.Node): boolean {
  const bindings = references.filter(({ role }) => role === 'self').map(({ root }) => root.binding);
  return descendants(expression, ts.isIdentifier).some((name) =>
    bindings.includes(project.lowering.resolve(name) ?? name),
  );
}

/** Whether a failure that is the value's own leaves nothing to release. */
function leavesNothing(tracker: Tracker, state: State, attempt: ts.Node): boolean {
  const { origin, project, trace } = tracker;
  if (!isCall(attempt)) return false;
  const isOwn = trace.ownCalls.has(attempt);
  if (origin.resource?.closesOnError && (isOwn || names(tracker, state, attempt))) return true;
  // A query that starts its connection may fail when that is open.
  if (!isOwn || project.contracts.callees.of(attempt).behaviour?.fails) return false;
  const name = project.contracts.callees.nameOf(attempt);
  return origin.startedBy?.includes(name) ?? follows('opens', name);
}

/** Each step of a `finally` trusts those before it, unless it has a `catch` of its own. */
const isTrustedCleanUp = memoizeWeakly((node: ts.Node): boolean => {
  const isCaught = ({ parent, pos }: ts.Node): boolean =>
    ts.isTryStatement(parent) && !!parent.catchClause && parent.tryBlock.pos === pos;
  const guarded = ts.findAncestor(node, (each) =>
    ts.isSourceFile(each) ? 'quit' : ts.isBlock(each) && isCaught(each),
  );
  return isInFinally(node) && !(guarded && isInFinally(guarded));
});

function isInCatch(node: ts.Node): boolean {
  return !!ts.findAncestor(node, (each) => (ts.isFunctionLike(each) ? 'quit' : ts.isCatchClause(each)));
}

/** Whether the failure of a call or an `await` is worth following. An annotation, like `strict`, trusts none to succeed. */
export function isCredibleFailure(tracker: Tracker, state: State, node: ts.Node): boolean {
  const { origin, project } = tracker;
  const { failures } = project.contracts;
  if (origin.isAnnotated || project.isStrict) return true;
  const attempt = ts.isAwaitExpression(node) ? unwrapAwaited(node) : node;
  // A `try` that ends with the release has a `catch` for what comes before it.
  if (state.status === 'released')
    return (
      !origin.resource?.authority || !isCall(attempt) || !inputsOfCall(attempt).some((each) => each === state.cause)
    );
  if (!origin.duty || state.status !== 'held') return true;
  if (leavesNothing(tracker, state, attempt) || isTrustedCleanUp(node)) return false;
  // A second failure, while the first is being handled, is not worth a report on testimony alone.
  if (origin.testimony && isInCatch(node)) return false;
  return ts.isAwaitExpression(node) ? failures.canReject(node) : !isCall(node) || failures.canThrow(node);
}

/** `if (!list) return` is only a precaution where the type of `list` says that it is always there. */
export function isCredibleLeave({ origin, project }: Tracker, state: State, { node }: Leave): boolean {
  if (!origin.duty || origin.isAnnotated || project.isStrict || state.status !== 'held') return true;
  const branch = ts.isBlock(node.parent) ? node.parent : node;
  const test =
    ts.isIfStatement(branch.parent) && branch.parent.thenStatement === branch ? branch.parent.expression : undefined;
  const isAbsence = test && ts.isPrefixUnaryExpression(test) && test.operator === ts.SyntaxKind.ExclamationToken;
  return !isAbsence || !ts.isIdentifier(test.operand) || !project.contracts.types.isAlwaysObject(test.operand);
}
