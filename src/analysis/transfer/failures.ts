import { follows } from '../../contracts/conventions.js';
import { neverRejects, neverThrows } from '../../contracts/failures.js';
import { inputsOfCall, isCall, unwrapAwaited } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Tracker } from '../core/context.js';
import type { State } from '../core/state.js';

/**
 * Whether a call or an `await` cannot fail, or leaves nothing to release if it does. An annotation,
 * like the strict preset, asks for no such allowance.
 */
export function isFailureHarmless({ origin, project, trace }: Tracker, state: State, node: ts.Node): boolean {
  const { contracts, isStrict } = project;
  if (origin.isAnnotated || isStrict) return false;
  const attempt = ts.isAwaitExpression(node) ? unwrapAwaited(node) : node;
  // A `try` that ends with the release has a `catch` for what comes before it.
  if (state.status === 'released')
    return !!origin.resource?.isStated && isCall(attempt) && inputsOfCall(attempt).some((each) => each === state.cause);
  if (!origin.duty || state.status !== 'held') return false;
  const isOwn = isCall(attempt) && trace.ownCalls.has(attempt);
  // An object that fails to open has nothing open.
  if (isOwn && (origin.resource?.closesOnError === true || follows('opens', contracts.callees.nameOf(attempt))))
    return true;
  // Where a release is optional, a call that merely might throw is too little to go on.
  const isOptional = origin.duty === 'when-released' && !origin.resource?.isGuard && !origin.resource?.releasedBy;
  if (isOptional && isCall(node) && !contracts.calls.neverReturns(node)) return true;
  return ts.isAwaitExpression(node) ? neverRejects(contracts, node) : isCall(node) && neverThrows(contracts, node);
}
