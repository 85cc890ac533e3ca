// Whether an expression gives the same value, of the same type, when it is read again later.
import { isUnguarded } from '../../../analysis/origins/function-values.js';
import { declarationOfField, valuesOfField } from '../../../contracts/fields.js';
import { declarationsOf } from '../../../contracts/symbols.js';
import { constantOf } from '../../../flow/facts.js';
import { classOfThis, routineAround } from '../../../utils/functions.js';
import { assignmentsIn, contains, hasModifier, isAccess, isThis, rootOf } from '../../../utils/syntax.js';
import { ts } from '../../../utils/typescript.js';
import type { LintedFile } from '../../support/run.js';
import { mentionsOf } from '../names.js';
import { canMoveTo, statementIn } from './scope.js';

const GLOBAL_OBJECT = /^(window|document|globalThis|process|navigator)$/;
/** Such as `activeElement`. */
const CURRENT_ELEMENT = /(?<!document)Element$/;
/** The compilers of Svelte and Vue make a constant with such a value follow its inputs. */
const REACTIVE = /^(\$derived|\$props|defineProps|withDefaults)\b/;

function isNeverAssigned({ project: { lowering } }: LintedFile, name: ts.Identifier): boolean {
  const declared = lowering.resolve(name);
  if (!declared || ts.isFunctionDeclaration(declared.parent)) return true;
  const declaration = ts.findAncestor(declared, (each) => ts.isParameter(each) || ts.isVariableDeclaration(each));
  if (declaration && ts.isVariableDeclaration(declaration))
    return (
      (declaration.parent.flags & ts.NodeFlags.Const) !== 0 && !REACTIVE.test(declaration.initializer?.getText() ?? '')
    );
  const isTarget = ({ left }: ts.BinaryExpression): boolean =>
    !isAccess(left) && mentionsOf(name.text, left.parent).some((each) => contains(left, each));
  return !!declaration && !assignmentsIn(declaration.parent).some(isTarget);
}

/** Whether a field has its only value by the end of the constructor. A decorator may let a framework set it. */
function isSetOnce(type: ts.ClassLikeDeclaration, access: ts.PropertyAccessExpression): boolean {
  const field = access.name.text;
  const declaration = declarationOfField(type, field);
  const values = valuesOfField(type, field);
  const isSetFirst = (value: ts.Expression): boolean =>
    routineAround(value) === type &&
    isUnguarded(value) &&
    (ts.isPropertyDeclaration(value.parent) || routineAround(access) !== type || value.end <= access.pos);
  if (!values.every(isSetFirst)) return false;
  if (declaration && ts.isParameter(declaration)) return !values.length;
  return values.length === 1 && !declaration?.modifiers?.some(ts.isDecorator);
}

function isFixedMember({ project }: LintedFile, access: ts.PropertyAccessExpression): boolean {
  const declarations = declarationsOf(project.contracts.symbols.at(access));
  const type = isThis(access.expression) ? classOfThis(access) : undefined;
  if (type && valuesOfField(type, access.name.text).length) return isSetOnce(type, access);
  if (type && isSetOnce(type, access)) return true;
  const root = rootOf(access);
  if (ts.isIdentifier(root) && GLOBAL_OBJECT.test(root.text) && !project.lowering.resolve(root))
    return access.expression === root && !CURRENT_ELEMENT.test(access.name.text);
  // A library's `readonly` often hides a value that the library itself changes.
  const isFixed = (each: ts.Declaration): boolean =>
    ts.isMethodDeclaration(each) ||
    (ts.isClassLike(ts.isParameter(each) ? each.parent.parent : each.parent) &&
      hasModifier(each, ts.SyntaxKind.ReadonlyKeyword) &&
      !each.getSourceFile().isDeclarationFile);
  return declarations.length > 0 && declarations.every(isFixed);
}

/** Whether a test before it has told the compiler more than the declaration does. */
export function isNarrowed({ project }: LintedFile, node: ts.Expression): boolean {
  const { symbols, types } = project.contracts;
  const regularAt = (each: ts.Node): ts.Type =>
    (types.at(each) as Partial<ts.LiteralType>).regularType ?? types.at(each);
  const declaration = declarationsOf(symbols.at(node)).find(
    (each) =>
      ts.isVariableDeclaration(each) ||
      ts.isParameter(each) ||
      ts.isBindingElement(each) ||
      ts.isPropertyDeclaration(each) ||
      ts.isPropertySignature(each),
  );
  return !!declaration && regularAt(declaration.name) !== regularAt(node);
}

/** The compiler remembers a test of a variable only in the closures that come after it. */
function keepsNarrowing(node: ts.Node, place: ts.Node): boolean {
  const block = ts.findAncestor(node, (each) => ts.isBlock(each) || ts.isSourceFile(each));
  const statement = block && statementIn(block, place);
  const isAfter = !!statement && statement.end >= node.end && !ts.isFunctionDeclaration(statement);
  return ts.isIdentifier(node) && (isAfter || place === block);
}

function isConstant(file: LintedFile, node: ts.Expression, place: ts.Node): boolean {
  if (ts.isLiteralExpression(node) || constantOf(node) || isThis(node)) return true;
  if (ts.isNonNullExpression(node)) return isConstant(file, node.expression, place);
  if (isNarrowed(file, node) && !keepsNarrowing(node, place)) return false;
  if (ts.isIdentifier(node)) return isNeverAssigned(file, node);
  if (!ts.isPropertyAccessExpression(node) || !isConstant(file, node.expression, place)) return false;
  return file.project.contracts.types.constantsAt(node)?.length === 1 || isFixedMember(file, node);
}

export function isConstantAt(file: LintedFile, node: ts.Expression, place: ts.Node): boolean {
  return isConstant(file, node, place) && canMoveTo(file, node, place);
}
