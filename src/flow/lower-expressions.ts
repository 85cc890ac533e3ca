import { hasBody, type Routine } from '../utils/functions.js';
import { ANY } from '../utils/paths.js';
import { isAccess, isAssignment, isSuper, isThis, keyOfAccess, unwrap, type Call } from '../utils/syntax.js';
import { ts } from '../utils/typescript.js';
import { newLabel, type Builder } from './builder.js';
import { constantOf, NULLISH } from './facts.js';
import { within, type Argument, type Closure, type Label, type Operand, type Suspend } from './graph.js';
import { lowerAssignment, lowerInto, lowerKey } from './lower-bindings.js';
import { lowerChoice, lowerCondition, presenceOf } from './lower-conditions.js';
import { routinesOfClass } from './outline.js';

const Kind = ts.SyntaxKind;

/** Where the result of an expression is, or nothing if it can hold no object. */
type Value = Operand | undefined;

/** When the right side of a short-circuit operator runs. */
const SHORT_CIRCUITS = new Map<ts.SyntaxKind, 'truthy' | 'falsy' | 'nullish'>([
  [Kind.AmpersandAmpersandToken, 'truthy'],
  [Kind.AmpersandAmpersandEqualsToken, 'truthy'],
  [Kind.BarBarToken, 'falsy'],
  [Kind.BarBarEqualsToken, 'falsy'],
  [Kind.QuestionQuestionToken, 'nullish'],
  [Kind.QuestionQuestionEqualsToken, 'nullish'],
]);

export function lowerForEffect(builder: Builder, expression: ts.Expression): void {
  const node = unwrap(expression);
  if (ts.isBinaryExpression(node) && node.operatorToken.kind === Kind.AmpersandAmpersandToken) {
    const rest = (): void => {
      lowerForEffect(builder, node.right);
    };
    lowerChoice(builder, node.left, rest, undefined);
    return;
  }
  const value = lowerExpression(builder, node);
  if (value && !isAssignment(node) && (value.root.kind !== 'temporary' || value.path.length)) {
    builder.touch('read', value);
  }
}

export function lowerClosure(builder: Builder, node: Routine, target = builder.temporary(node)): Operand {
  const captures = [];
  for (const inner of builder.lowering.graphOf(node).variables.values()) {
    const isCaptured = inner.kind === 'outer' || (inner.kind === 'this' && ts.isArrowFunction(node));
    if (!isCaptured || !inner.binding) continue;
    const variable = builder.variable(inner.binding);
    variable.isAssignedByClosure ||= inner.isReassigned || inner.isAssignedByClosure;
    captures.push(variable);
  }
  const closure: Closure = { kind: 'closure', node, index: builder.position, target, captures };
  for (const variable of captures) variable.captors.push(closure);
  builder.emit(closure);
  return target;
}

/** A class is a closure over what its members capture. */
export function lowerClass(builder: Builder, node: ts.ClassLikeDeclaration): Operand {
  const target = builder.temporary(node);
  for (const routine of routinesOfClass(node)) builder.assign(within(target, [ANY]), lowerClosure(builder, routine));
  return target;
}

export function lowerSuspension(builder: Builder, kind: Suspend['kind'], node: ts.Node, source: Value): Operand {
  const target = builder.temporary(node);
  builder.emit({ kind, node, target, source, ...builder.control.throwing() });
  return target;
}

function skipIfAbsent(builder: Builder, subject: Value, node: ts.Node, absent: Label | undefined): void {
  if (!absent) return;
  const present = newLabel();
  builder.branch(presenceOf(subject, true), node, present, absent);
  builder.place(present);
}

function lowerCall(builder: Builder, node: Call, absent: Label | undefined): Operand {
  const callee = unwrap(node.expression);
  const value = isSuper(callee) ? undefined : lowerLink(builder, callee, absent);
  if (ts.isCallExpression(node) && node.questionDotToken) skipIfAbsent(builder, value, node, absent);
  const isMethod = value && ts.isCallExpression(node) && isAccess(callee);
  const method = isMethod ? { root: value.root, path: value.path.slice(0, -1), node: callee.expression } : undefined;
  const args: Argument[] = [];
  node.arguments?.forEach((argument, position) => {
    const isSpread = ts.isSpreadElement(argument);
    const operand = lowerExpression(builder, isSpread ? argument.expression : argument);
    if (operand) args.push({ ...(isSpread ? within(operand, [ANY], argument) : operand), position });
  });
  const target = builder.temporary(node);
  const receiver = isSuper(callee) ? builder.self(callee) : method;
  const { handler, isCaught } = builder.control.throwing();
  builder.emit({ kind: 'call', node, target, callee: receiver ? undefined : value, receiver, args, handler, isCaught });
  return target;
}

/** Lowers one link of a chain of reads and calls. `absent` is where an optional chain goes when it is cut short. */
function lowerLink(builder: Builder, node: ts.Expression, absent: Label | undefined): Value {
  if (ts.isCallExpression(node)) return lowerCall(builder, node, absent);
  if (!isAccess(node)) return lowerExpression(builder, node);
  const object = lowerLink(builder, unwrap(node.expression), absent) ?? builder.temporary(node.expression);
  if (node.questionDotToken) skipIfAbsent(builder, object, node, absent);
  if (ts.isElementAccessExpression(node)) lowerForEffect(builder, node.argumentExpression);
  return within(object, [keyOfAccess(node)], node);
}

/** An optional chain needs a branch only if it has a call to skip. */
function hasOptionalCall(node: ts.Expression): boolean {
  let hasCall = false;
  for (let link = node; isAccess(link) || ts.isCallExpression(link); link = unwrap(link.expression)) {
    hasCall ||= ts.isCallExpression(link);
    if (hasCall && link.questionDotToken) return true;
  }
  return false;
}

function lowerChain(builder: Builder, node: ts.Expression): Value {
  if (!hasOptionalCall(node)) return lowerLink(builder, node, undefined);
  const target = builder.temporary(node);
  builder.fork(() => {
    const absent = newLabel();
    builder.assign(target, undefined);
    builder.assign(target, lowerLink(builder, node, absent));
    builder.place(absent);
  });
  return target;
}

function lowerShortCircuit(builder: Builder, node: ts.BinaryExpression, runsWhen: string): Value {
  const result = builder.temporary(node);
  let assigned: Value;
  builder.fork(() => {
    const [right, left, end] = [newLabel(), newLabel(), newLabel()];
    if (runsWhen === 'truthy' && !isAssignment(node)) {
      // A falsy left side holds no object, so only its truth matters.
      builder.assign(result, undefined);
      lowerCondition(builder, node.left, right, end);
    } else {
      const value = lowerExpression(builder, node.left);
      const test = presenceOf(value, runsWhen === 'nullish');
      builder.branch(test, node, runsWhen === 'truthy' ? right : left, runsWhen === 'truthy' ? left : right);
      builder.place(left);
      if (isAssignment(node)) assigned = value;
      else builder.assign(result, value);
      builder.goto(end, node);
    }
    builder.place(right);
    lowerInto(builder, assigned ?? result, node.right, assigned ? 'assign' : 'declare');
    builder.place(end);
  });
  return assigned ?? result;
}

/** Lowers `target += …`, `target++` or `delete target`. */
function lowerUpdate(builder: Builder, target: ts.Expression, isDelete: boolean): void {
  const place = lowerExpression(builder, target);
  if (!place) return;
  if (!isDelete) builder.touch('read', place);
  builder.assign(place, undefined, 'assign', isDelete ? NULLISH : undefined);
}

function lowerBinary(builder: Builder, node: ts.BinaryExpression): Value {
  const { kind } = node.operatorToken;
  if (kind === Kind.EqualsToken) return lowerAssignment(builder, node.left, node.right, 'assign');
  const runsWhen = SHORT_CIRCUITS.get(kind);
  if (runsWhen) return lowerShortCircuit(builder, node, runsWhen);
  if (isAssignment(node)) {
    lowerForEffect(builder, node.right);
    lowerUpdate(builder, node.left, false);
    return undefined;
  }
  lowerForEffect(builder, node.left);
  if (kind === Kind.CommaToken) return lowerExpression(builder, node.right);
  lowerForEffect(builder, node.right);
  return undefined;
}

function lowerConditional(builder: Builder, node: ts.ConditionalExpression): Operand {
  const result = builder.temporary(node);
  const arm = (value: ts.Expression) => (): void => {
    lowerInto(builder, result, value, 'declare');
  };
  lowerChoice(builder, node.condition, arm(node.whenTrue), arm(node.whenFalse));
  return result;
}

function lowerArray(builder: Builder, node: ts.ArrayLiteralExpression): Operand {
  const target = builder.temporary(node);
  builder.emit({ kind: 'create', node, target });
  let hasSpread = false;
  node.elements.forEach((element, position) => {
    const isSpread = ts.isSpreadElement(element);
    hasSpread ||= isSpread;
    const value = lowerExpression(builder, isSpread ? element.expression : element);
    const slot = within(target, [hasSpread ? ANY : String(position)], element);
    if (value) builder.assign(slot, isSpread ? within(value, [ANY]) : value, isSpread ? 'spread' : 'declare');
  });
  return target;
}

function lowerObject(builder: Builder, node: ts.ObjectLiteralExpression): Operand {
  const target = builder.temporary(node);
  builder.emit({ kind: 'create', node, target });
  for (const property of node.properties) {
    if (ts.isSpreadAssignment(property)) {
      builder.assign(target, lowerExpression(builder, property.expression), 'spread');
      continue;
    }
    const slot = within(target, [lowerKey(builder, property.name)], property);
    let value: Value;
    if (ts.isPropertyAssignment(property)) value = lowerExpression(builder, property.initializer);
    else if (ts.isShorthandPropertyAssignment(property)) value = lowerExpression(builder, property.name);
    else if (hasBody(property)) value = lowerClosure(builder, property);
    if (value) builder.assign(slot, value);
  }
  return target;
}

/** Lowers the operands of syntax that has no rule of its own. JSX and template tags may keep theirs. */
function lowerOperands(builder: Builder, node: ts.Node, areGiven: boolean): void {
  node.forEachChild((child) => {
    if (ts.isJsxExpression(child) || ts.isJsxSpreadAttribute(child) || ts.isTemplateSpan(child)) {
      const value = child.expression && lowerExpression(builder, child.expression);
      builder.touch(areGiven ? 'give' : 'read', value);
    } else if (isJsx(node) || ts.isTemplateExpression(child)) {
      lowerOperands(builder, child, areGiven);
    } else if (ts.isExpression(child) && !ts.isMetaProperty(node)) {
      lowerForEffect(builder, child);
    }
  });
}

function isJsx({ kind }: ts.Node): boolean {
  return kind >= Kind.JsxElement && kind <= Kind.JsxExpression;
}

function lowerOperator(builder: Builder, node: ts.Expression): void {
  if (ts.isVoidExpression(node)) builder.touch('discard', lowerExpression(builder, node.expression));
  else if (ts.isDeleteExpression(node)) lowerUpdate(builder, node.expression, true);
  else if (
    (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)) &&
    (node.operator === Kind.PlusPlusToken || node.operator === Kind.MinusMinusToken)
  ) {
    lowerUpdate(builder, node.operand, false);
  } else lowerOperands(builder, node, isJsx(node) || ts.isTaggedTemplateExpression(node));
}

export function lowerExpression(builder: Builder, expression: ts.Expression): Value {
  const node = unwrap(expression);
  if (ts.isIdentifier(node)) return constantOf(node) ? undefined : builder.named(node);
  if (isAccess(node) || ts.isCallExpression(node)) return lowerChain(builder, node);
  if (isThis(node) || isSuper(node)) return builder.self(node);
  if (ts.isLiteralExpression(node)) return undefined;
  if (ts.isBinaryExpression(node)) return lowerBinary(builder, node);
  if (ts.isNewExpression(node)) return lowerCall(builder, node, undefined);
  if (hasBody(node)) return lowerClosure(builder, node);
  if (ts.isObjectLiteralExpression(node)) return lowerObject(builder, node);
  if (ts.isArrayLiteralExpression(node)) return lowerArray(builder, node);
  if (ts.isConditionalExpression(node)) return lowerConditional(builder, node);
  if (ts.isClassExpression(node)) return lowerClass(builder, node);
  if (ts.isAwaitExpression(node) || ts.isYieldExpression(node)) {
    const source = node.expression && lowerExpression(builder, node.expression);
    return lowerSuspension(builder, ts.isAwaitExpression(node) ? 'await' : 'yield', node, source);
  }
  lowerOperator(builder, node);
  return undefined;
}
