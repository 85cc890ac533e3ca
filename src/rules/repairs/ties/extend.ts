// Adds a statement to a cleanup or a teardown that is already there.
import { follows } from '../../../contracts/conventions.js';
import { descendants, isAssignment, isSuper } from '../../../utils/syntax.js';
import { ts } from '../../../utils/typescript.js';
import type { LintedFile } from '../../support/run.js';
import { indentOf, spanOf } from '../layout.js';
import type { Patch } from '../patch.js';

/** Whether some code has such a node, outside the functions that it makes. */
function has(code: ts.Node, test: (node: ts.Node) => boolean): boolean {
  return !ts.isFunctionLike(code) && (test(code) || !!code.forEachChild((child) => has(child, test)));
}

function isExit(node: ts.Node): boolean {
  return ts.isReturnStatement(node) || ts.isThrowStatement(node);
}

/** Whether a statement leaves, tears the base down or changes what the line reads. */
function mustFollow(statement: ts.Statement, line: string): boolean {
  const words = line.split(/[^\w$#.]+/);
  const isRead = (place: string): boolean => words.some((word) => `${word}.`.startsWith(`${place}.`));
  const isBarrier = (node: ts.Node): boolean => isSuper(node) || (isAssignment(node) && isRead(node.left.getText()));
  return isExit(statement) || has(statement, isBarrier);
}

/** Whether a statement may call off the rest, for another reason than that it has been run before. */
function mayVeto(statement: ts.Statement): boolean {
  if (isExit(statement) || !has(statement, isExit)) return false;
  if (!ts.isIfStatement(statement) || statement.elseStatement) return true;
  const test = statement.expression;
  const names = [test, ...descendants(test, ts.isMemberName)].filter(ts.isMemberName);
  return !names.some(({ text }) => follows('changesByItself', text));
}

/** Gives an arrow function a block. Its result is kept only if it has one. */
function addToExpression({ project }: LintedFile, patch: Patch, arrow: ts.ArrowFunction, line: string): Patch {
  const { body, equalsGreaterThanToken } = arrow;
  const { newline, unit, semicolon } = patch.layout;
  const indent = indentOf(arrow);
  const type = project.contracts.types.at(body);
  const isEmpty = ({ flags }: ts.Type): boolean => (flags & ts.TypeFlags.VoidLike) !== 0;
  const isStatement = (type.isUnion() ? type.types : [type]).every(isEmpty) && /^\w/.test(body.getText());
  const opening = ` {${newline}${indent}${unit}${line.replace(/;$/, semicolon)}${newline}${indent}${unit}`;
  patch.replace({ pos: equalsGreaterThanToken.end, end: body.getStart() }, opening + (isStatement ? '' : 'return '));
  patch.insert(body.end, `${semicolon}${newline}${indent}}`);
  return indentOf(body) === indent ? patch.shift(spanOf(body), 1) : patch;
}

/** Nothing, if the code does not always mean to tear down. */
export function extend(
  file: LintedFile,
  patch: Patch,
  code: ts.FunctionLikeDeclaration,
  line: string,
): Patch | undefined {
  const { body } = code;
  if (body && ts.isBlock(body)) {
    if (body.statements.some(mayVeto)) return undefined;
    const next = body.statements.find((each) => mustFollow(each, line));
    return next ? patch.addAbove(next, [line]) : patch.append(body, [line]);
  }
  return ts.isArrowFunction(code) ? addToExpression(file, patch, code, line) : undefined;
}
