// What a class is given from outside, and so does not own.
import { ownerOf } from '../../flow/scopes.js';
import { memoizeWeakly } from '../../utils/memo.js';
import { descendants, fieldOf, isAssignment, isThis, rootOf } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Project } from '../core/context.js';

const assignmentsIn = memoizeWeakly((type: ts.ClassLikeDeclaration) => descendants(type, isAssignment));

/** Whether a name is a parameter of the class's constructor, or is declared outside every function. */
export function isInjected({ lowering }: Project, type: ts.ClassLikeDeclaration, name: ts.Identifier): boolean {
  const declared = lowering.resolve(name);
  const owner = declared && ownerOf(declared);
  return !owner || (owner === type && ts.isParameter(declared.parent));
}

/** The values that a class itself puts in a field. */
function valuesOf(type: ts.ClassLikeDeclaration, field: string, declaration: ts.Node | undefined): ts.Expression[] {
  const initial = declaration && ts.isPropertyDeclaration(declaration) ? declaration.initializer : undefined;
  const assigned = assignmentsIn(type).filter(({ left }) => fieldOf(left) === field);
  return [initial ?? [], assigned.map(({ right }) => right)].flat();
}

export function isInjectedField(
  project: Project,
  type: ts.ClassLikeDeclaration,
  field: string,
  declaration: ts.Node | undefined,
): boolean {
  if (declaration && ts.isParameter(declaration)) return true;
  const roots = valuesOf(type, field, declaration).map(rootOf);
  return roots.length > 0 && roots.every((root) => ts.isIdentifier(root) && isInjected(project, type, root));
}

/** Whether a class ever makes the object in a field, unlike one that a parameter, a decorator or another object supplies. */
export function makesField(
  project: Project,
  type: ts.ClassLikeDeclaration,
  field: string,
  declaration: ts.Node | undefined,
): boolean {
  return valuesOf(type, field, declaration).some((value) => {
    const root = rootOf(value);
    if (!ts.isIdentifier(root)) return !isThis(root) && root.kind !== ts.SyntaxKind.NullKeyword;
    const declared = project.lowering.resolve(root);
    return !!declared && ts.isVariableDeclaration(declared.parent) && !isInjected(project, type, root);
  });
}
