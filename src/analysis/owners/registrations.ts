// A discarded registration leaks only if what it listens to outlives the object that made it.
import { follows, isReleaseName } from '../../contracts/conventions.js';
import { declarationsOf } from '../../contracts/symbols.js';
import { memoizeWeakly } from '../../utils/memo.js';
import {
  descendants,
  fieldOf,
  isAccess,
  isCall,
  isThis,
  keyOfAccess,
  lastName,
  receiverOf,
  unwrap,
} from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Project } from '../core/context.js';
import { isInjected, isInjectedField } from './injection.js';
import { pipelineOf } from '../origins/subscriptions.js';

/** Whether a class releases a field, or puts it in a store, wherever the value came from. */
function isTakenOver(type: ts.ClassLikeDeclaration, field: ts.Expression): boolean {
  return takenOverBy(type).has(fieldOf(field));
}

const takenOverBy = memoizeWeakly((type: ts.ClassLikeDeclaration) => {
  const taken = descendants(type, isCall).flatMap((call) => {
    const name = lastName(call.expression);
    if (isReleaseName(name)) return receiverOf(call) ?? [];
    return follows('stores', name) && call.arguments?.length === 1 ? [...call.arguments] : [];
  });
  return new Set(taken.map(fieldOf));
});

export function outlivesSource(project: Project, type: ts.ClassLikeDeclaration, registration: ts.Node): boolean {
  let source = isCall(registration) ? pipelineOf(registration).source : undefined;
  // Such a stream lasts as long as the target of its events, or for good if it has none.
  if (source && ts.isCallExpression(source) && follows('neverCompletes', lastName(source.expression)))
    source = source.arguments.length > 1 ? source.arguments[0] : undefined;
  if (!source) return true;
  while (isAccess(source) && !isThis(unwrap(source.expression))) source = unwrap(source.expression);
  if (ts.isIdentifier(source)) return isInjected(project, type, source);
  if (!isAccess(source) || isTakenOver(type, source)) return false;
  const [declaration] = declarationsOf(project.contracts.symbols.at(source));
  return isInjectedField(project, type, keyOfAccess(source), declaration);
}
