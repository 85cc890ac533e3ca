// A discarded registration leaks only if what it listens to outlives the object that made it.
import { follows, isReleaseName } from '../contracts/conventions.js';
import { declarationsOf } from '../contracts/symbols.js';
import { ownerOf } from '../flow/scopes.js';
import { memoizeWeakly } from '../utils/memo.js';
import {
  descendants,
  fieldOf,
  isAccess,
  isAssignment,
  isCall,
  isThis,
  keyOfAccess,
  lastName,
  receiverOf,
  rootOf,
  unwrap,
} from '../utils/syntax.js';
import { ts } from '../utils/typescript.js';
import type { Project } from './context.js';
import { pipelineOf } from './subscriptions.js';

const assignmentsIn = memoizeWeakly((type: ts.ClassLikeDeclaration) => descendants(type, isAssignment));

/** Whether a name is a parameter of the class's constructor, or is declared outside every function. */
function isInjected({ lowering }: Project, type: ts.ClassLikeDeclaration, name: ts.Identifier): boolean {
  const declared = lowering.resolve(name);
  const owner = declared && ownerOf(declared);
  return !owner || (owner === type && ts.isParameter(declared.parent));
}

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

function isInjectedField(project: Project, type: ts.ClassLikeDeclaration, field: ts.Expression): boolean {
  const [declaration] = declarationsOf(project.contracts.symbols.at(field));
  if (isTakenOver(type, field)) return false;
  if (declaration && ts.isParameter(declaration)) return true;
  const values = assignmentsIn(type).flatMap(({ left, right }) =>
    isAccess(field) && fieldOf(left) === keyOfAccess(field) ? [unwrap(right)] : [],
  );
  const isGiven = (value: ts.Expression): boolean => {
    const root = rootOf(value);
    return ts.isIdentifier(root) && isInjected(project, type, root);
  };
  return (
    values.length > 0 &&
    values.every(isGiven) &&
    !(declaration && ts.isPropertyDeclaration(declaration) && declaration.initializer)
  );
}

export function outlivesSource(project: Project, type: ts.ClassLikeDeclaration, registration: ts.Node): boolean {
  let source = isCall(registration) ? pipelineOf(registration).source : undefined;
  // Such a stream lasts as long as the target of its events, or for good if it has none.
  if (source && ts.isCallExpression(source) && follows('neverCompletes', lastName(source.expression)))
    source = source.arguments.length > 1 ? source.arguments[0] : undefined;
  if (!source) return true;
  while (isAccess(source) && !isThis(unwrap(source.expression))) source = unwrap(source.expression);
  if (ts.isIdentifier(source)) return isInjected(project, type, source);
  return isAccess(source) && isInjectedField(project, type, source);
}
