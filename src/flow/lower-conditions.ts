import { unwrap } from '../utils/syntax.js';
import { ts } from '../utils/typescript.js';
import { newLabel, type Builder } from './builder.js';
import { constantAt, constantOf, equalsFact, isFixed, NULLISH, placeKey, presentFact } from './facts.js';
import type { Constant, Fact, Label, Operand, Test } from './graph.js';
import { lowerExpression } from './lower-expressions.js';

const Kind = ts.SyntaxKind;

/** Each comparison as one of a few relations, so that `a >= b` is known to contradict `a < b`. */
const RELATIONS = new Map<ts.SyntaxKind, { name: string; isNegated?: boolean; isSwapped?: boolean }>([
  [Kind.EqualsEqualsEqualsToken, { name: '===' }],
  [Kind.EqualsEqualsToken, { name: '===' }],
  [Kind.ExclamationEqualsEqualsToken, { name: '===', isNegated: true }],
  [Kind.ExclamationEqualsToken, { name: '===', isNegated: true }],
  [Kind.LessThanToken, { name: '<' }],
  [Kind.GreaterThanEqualsToken, { name: '<', isNegated: true }],
  [Kind.GreaterThanToken, { name: '<', isSwapped: true }],
  [Kind.LessThanEqualsToken, { name: '<', isSwapped: true, isNegated: true }],
  [Kind.InstanceOfKeyword, { name: 'instanceof' }],
  [Kind.InKeyword, { name: 'in' }],
]);

/** One side of a comparison. */
export interface Side {
  readonly operand: Operand | undefined;
  readonly constant: Constant | undefined;
  readonly isTypeOf: boolean;
}

function isNegation(node: ts.Node): node is ts.PrefixUnaryExpression {
  return ts.isPrefixUnaryExpression(node) && node.operator === Kind.ExclamationToken;
}

/** Whether an expression is a boolean whose value says something about other variables. */
export function isPredicate(expression: ts.Expression): boolean {
  const node = unwrap(expression);
  if (!ts.isBinaryExpression(node)) return isNegation(node);
  const { kind } = node.operatorToken;
  if (kind !== Kind.AmpersandAmpersandToken && kind !== Kind.BarBarToken) return RELATIONS.has(kind);
  return isPredicate(node.right) && (kind === Kind.AmpersandAmpersandToken || isPredicate(node.left));
}

export function presenceOf(subject: Operand | undefined, isNullCheck: boolean): Test {
  if (!subject) return { kind: 'unknown' };
  return isFixed(subject)
    ? { kind: 'present', subject, isNullCheck, fact: presentFact(subject) }
    : { kind: 'present', subject, isNullCheck };
}

export function lowerSide(builder: Builder, expression: ts.Expression): Side {
  const node = unwrap(expression);
  const isTypeOf = ts.isTypeOfExpression(node);
  const operand = lowerExpression(builder, isTypeOf ? node.expression : node);
  if (isTypeOf) builder.touch('inspect', operand);
  return { operand, constant: constantOf(node) ?? (operand && !isTypeOf ? constantAt(operand) : undefined), isTypeOf };
}

function describe({ operand, constant, isTypeOf }: Side): string | undefined {
  if (constant) return `(${constant.text})`;
  return operand && isFixed(operand) ? `${isTypeOf ? 'typeof ' : ''}${placeKey(operand)}` : undefined;
}

function comparison(relation: string, left: Side, right: Side): Test {
  const sides = [left.operand, right.operand].filter((side) => side !== undefined);
  const isEquality = relation === '===' && !left.isTypeOf && !right.isTypeOf;
  const [first, second] = [describe(left), describe(right)];
  if (first === undefined || second === undefined) return { kind: 'compare', sides, isEquality };
  const fact: Fact =
    isEquality && left.operand && right.constant
      ? equalsFact(left.operand, right.constant.text)
      : { key: (relation === '===' ? [first, second].sort() : [first, second]).join(` ${relation} `), reads: sides };
  return { kind: 'compare', sides, isEquality, fact };
}

export function branchOnEquality(builder: Builder, node: ts.Node, sides: [Side, Side], yes: Label, no: Label): void {
  const [left, right] = sides[0].constant && !sides[1].constant ? [sides[1], sides[0]] : sides;
  const constant = right.constant?.text;
  if (left.isTypeOf ? constant === '"undefined"' : right.constant === NULLISH) {
    builder.branch(presenceOf(left.operand, true), node, no, yes);
  } else if (constant === 'true') {
    builder.branch(presenceOf(left.operand, false), node, yes, no);
  } else if (constant === 'false') {
    builder.branch(presenceOf(left.operand, false), node, no, yes);
  } else {
    builder.branch(comparison('===', left, right), node, yes, no);
  }
}

/** Returns false if the operator is no part of a condition. */
function lowerBinaryCondition(builder: Builder, node: ts.BinaryExpression, yes: Label, no: Label): boolean {
  const { kind } = node.operatorToken;
  if (kind === Kind.AmpersandAmpersandToken || kind === Kind.BarBarToken) {
    const rest = newLabel();
    if (kind === Kind.BarBarToken) lowerCondition(builder, node.left, yes, rest);
    else lowerCondition(builder, node.left, rest, no);
    builder.place(rest);
    lowerCondition(builder, node.right, yes, no);
    return true;
  }
  const relation = RELATIONS.get(kind);
  if (!relation) return false;
  const [left, right] = [lowerSide(builder, node.left), lowerSide(builder, node.right)];
  if (kind === Kind.InstanceOfKeyword) builder.touch('inspect', left.operand);
  if (kind === Kind.InKeyword) builder.touch('inspect', right.operand);
  const sides: [Side, Side] = relation.isSwapped ? [right, left] : [left, right];
  const [holds, fails] = relation.isNegated ? [no, yes] : [yes, no];
  if (relation.name === '===') branchOnEquality(builder, node, sides, holds, fails);
  else builder.branch(comparison(relation.name, ...sides), node, holds, fails);
  return true;
}

/** Lowers an expression for its truth alone: control goes on at one of the two labels. */
export function lowerCondition(builder: Builder, expression: ts.Expression, yes: Label, no: Label): void {
  const node = unwrap(expression);
  const constant = ts.isVoidExpression(node) ? undefined : constantOf(node);
  if (constant) builder.goto(constant.isTruthy ? yes : no, node);
  else if (isNegation(node)) lowerCondition(builder, node.operand, no, yes);
  else if (!ts.isBinaryExpression(node) || !lowerBinaryCondition(builder, node, yes, no)) {
    builder.branch(presenceOf(lowerExpression(builder, node), false), node, yes, no);
  }
}

/** Lowers `if (condition) whenTrue(); else whenFalse();`. */
export function lowerChoice(
  builder: Builder,
  condition: ts.Expression,
  whenTrue: () => void,
  whenFalse: (() => void) | undefined,
): void {
  builder.fork(() => {
    const [yes, no, end] = [newLabel(), newLabel(), newLabel()];
    lowerCondition(builder, condition, yes, no);
    builder.place(yes);
    whenTrue();
    if (whenFalse) builder.goto(end, condition);
    builder.place(no);
    whenFalse?.();
    builder.place(end);
  });
}
