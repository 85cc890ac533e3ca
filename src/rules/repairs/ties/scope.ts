// Whether code that is copied to another place means the same there.
import { classOfThis } from '../../../utils/functions.js';
import {
  contains,
  descendants,
  isAccess,
  isAssignment,
  isSelf,
  outermost,
  soleVariableOf,
} from '../../../utils/syntax.js';
import { ts } from '../../../utils/typescript.js';
import type { LintedFile } from '../../support/run.js';
import { mentionsOf } from '../names.js';

function scopeOf(declared: ts.Identifier): ts.Node | undefined {
  const start = ts.isFunctionDeclaration(declared.parent) ? declared.parent.parent : declared.parent;
  return ts.findAncestor(
    start,
    (each) =>
      ts.isBlock(each) ||
      ts.isSourceFile(each) ||
      ts.isModuleBlock(each) ||
      ts.isCaseBlock(each) ||
      ts.isCatchClause(each) ||
      ts.isFunctionLike(each) ||
      ts.isIterationStatement(each, false),
  );
}

function isVisibleAt({ project: { lowering } }: LintedFile, name: ts.Identifier, place: ts.Node): boolean {
  const declared = lowering.resolve(name);
  const scope = declared && scopeOf(declared);
  if (scope && !contains(scope, place)) return false;
  // Only the code between the place and what it shares with the name can hide the declaration.
  const branch = contains(place, name) ? undefined : ts.findAncestor(place, ({ parent }) => contains(parent, name));
  return !branch || mentionsOf(name.text, branch).every((each) => lowering.resolve(each) === declared);
}

/** The class, or else the function, that gives `this` its meaning. */
function ownerOfThis(node: ts.Node): ts.Node | undefined {
  return classOfThis(node) ?? ts.findAncestor(node, (each) => ts.isFunctionLike(each) && !ts.isArrowFunction(each));
}

/** The names in an expression that it does not declare itself. */
export function freeNamesIn({ project }: LintedFile, code: ts.Node): ts.Identifier[] {
  return [code, ...descendants(code, ts.isIdentifier)].filter(ts.isIdentifier).filter((name) => {
    const declared = project.lowering.resolve(name);
    return (
      mentionsOf(name.text, code.parent).includes(name) && !(declared && declared !== code && contains(code, declared))
    );
  });
}

/** Whether each name in some code, and its `this`, would be the same at a place. A class stands for a new member of it. */
export function canMoveTo(file: LintedFile, code: ts.Node, place: ts.Node): boolean {
  const names = freeNamesIn(file, code);
  const usesThis = isSelf(code) || descendants(code, (each): each is ts.Node => isSelf(each)).length > 0;
  const hasSameThis = ownerOfThis(code) === (ts.isClassLike(place) ? place : ownerOfThis(place));
  return (
    (!usesThis || hasSameThis) && names.every((name) => name.text !== 'arguments' && isVisibleAt(file, name, place))
  );
}

/** The statement of a block or a file that a node is in. */
export function statementIn(block: ts.Node, node: ts.Node): ts.Statement | undefined {
  return ts.findAncestor(node, ({ parent }) => parent === block) as ts.Statement | undefined;
}

/** The statement that is there to make a call, or to keep its result. */
export function statementOf(call: ts.Node): ts.Statement | undefined {
  const value = outermost(call);
  const { parent } = value;
  const isChained = (isAccess(parent) || ts.isCallExpression(parent)) && parent.expression === value;
  if (isChained || (isAssignment(parent) && parent.right === value)) return statementOf(parent);
  const statement = ts.isVariableDeclaration(parent) ? parent.parent.parent : parent;
  const isPlain = ts.isExpressionStatement(statement) || !!soleVariableOf(statement);
  const isListed = ts.isBlock(statement.parent) || ts.isSourceFile(statement.parent);
  return isPlain && isListed ? (statement as ts.Statement) : undefined;
}
