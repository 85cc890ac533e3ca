import { memoizeWeakly } from './memo.js';
import { ANY } from './paths.js';
import { ts } from './typescript.js';

export type Call = ts.CallExpression | ts.NewExpression;
export type Access = ts.PropertyAccessExpression | ts.ElementAccessExpression;
export type Closure = ts.ArrowFunction | ts.FunctionExpression;

type Wrapper =
  | ts.ParenthesizedExpression
  | ts.AsExpression
  | ts.NonNullExpression
  | ts.SatisfiesExpression
  | ts.TypeAssertion
  | ts.ExpressionWithTypeArguments;

const WRAPPERS = new Set([
  ts.SyntaxKind.ParenthesizedExpression,
  ts.SyntaxKind.AsExpression,
  ts.SyntaxKind.NonNullExpression,
  ts.SyntaxKind.SatisfiesExpression,
  ts.SyntaxKind.TypeAssertionExpression,
  ts.SyntaxKind.ExpressionWithTypeArguments,
]);

function isWrapper(node: ts.Node): node is Wrapper {
  return WRAPPERS.has(node.kind);
}

/** The expression inside any syntax that has no meaning at run time. */
export function unwrap(expression: ts.Expression): ts.Expression {
  while (isWrapper(expression)) expression = expression.expression;
  return expression;
}

/** The expression inside wrappers and `await`s. */
export function unwrapAwaited(expression: ts.Expression): ts.Expression {
  const inner = unwrap(expression);
  return ts.isAwaitExpression(inner) ? unwrapAwaited(inner.expression) : inner;
}

/** The outermost of the wrappers and `await`s around an expression. Its parent receives the value. */
export function outermost(node: ts.Node): ts.Node {
  while (isWrapper(node.parent) || ts.isAwaitExpression(node.parent)) node = node.parent;
  return node;
}

export function isCall(node: ts.Node): node is Call {
  return ts.isCallExpression(node) || ts.isNewExpression(node);
}

export function isAccess(node: ts.Node): node is Access {
  return ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
}

export function isClosure(node: ts.Node): node is Closure {
  return ts.isArrowFunction(node) || ts.isFunctionExpression(node);
}

export function isThis(node: ts.Node): boolean {
  return node.kind === ts.SyntaxKind.ThisKeyword;
}

export function isSuper(node: ts.Node): boolean {
  return node.kind === ts.SyntaxKind.SuperKeyword;
}

export function isAssignment(node: ts.Node): node is ts.AssignmentExpression<ts.AssignmentOperatorToken> {
  if (!ts.isBinaryExpression(node)) return false;
  const { kind } = node.operatorToken;
  return kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment;
}

export function hasModifier(node: ts.Node, kind: ts.SyntaxKind): boolean {
  return ts.canHaveModifiers(node) && (node.modifiers?.some((modifier) => modifier.kind === kind) ?? false);
}

export function isStatic(node: ts.Node): boolean {
  return hasModifier(node, ts.SyntaxKind.StaticKeyword);
}

export function isAsync(node: ts.Node): boolean {
  return hasModifier(node, ts.SyntaxKind.AsyncKeyword);
}

export function isUsing(list: ts.VariableDeclarationList): boolean {
  return (list.flags & ts.NodeFlags.Using) !== 0;
}

/** The key that an expression in brackets names: a literal, a well-known symbol, or `ANY`. */
function computedKey(expression: ts.Expression): string {
  const key = unwrap(expression);
  if (ts.isStringLiteralLike(key) || ts.isNumericLiteral(key)) return key.text;
  if (ts.isPropertyAccessExpression(key) && ts.isIdentifier(key.expression) && key.expression.text === 'Symbol') {
    return `[Symbol.${key.name.text}]`;
  }
  return ANY;
}

export function keyOfAccess(access: Access): string {
  return ts.isPropertyAccessExpression(access) ? access.name.text : computedKey(access.argumentExpression);
}

export function keyOfName(name: ts.PropertyName): string {
  return ts.isComputedPropertyName(name) ? computedKey(name.expression) : name.text;
}

/** The object that a method is called on. */
export function receiverOf(call: Call): ts.Expression | undefined {
  const callee = unwrap(call.expression);
  return ts.isCallExpression(call) && isAccess(callee) ? unwrap(callee.expression) : undefined;
}

/** The last name in `a`, `a.b` or `a['b']`. */
export function lastName(expression: ts.Expression): string | undefined {
  const inner = unwrap(expression);
  if (ts.isIdentifier(inner)) return inner.text;
  return isAccess(inner) ? keyOfAccess(inner) : undefined;
}

/** What a chain of property reads starts from. */
export function rootOf(expression: ts.Expression): ts.Expression {
  let root = unwrap(expression);
  while (isAccess(root)) root = unwrap(root.expression);
  return root;
}

/** Not a hole, as in `[, second]`, which TypeScript 7 parses as an element with no name. */
export function isNamedBinding(node: ts.Node): node is ts.BindingElement {
  return ts.isBindingElement(node) && (node as ts.NamedDeclaration).name !== undefined;
}

/** The field that `this.field` names. */
export function fieldOf(expression: ts.Expression): string | undefined {
  const inner = unwrap(expression);
  return isAccess(inner) && isThis(unwrap(inner.expression)) ? keyOfAccess(inner) : undefined;
}

/** Every node below `root` that passes `test`, in source order. */
export function descendants<Found extends ts.Node>(root: ts.Node, test: (node: ts.Node) => node is Found): Found[] {
  const found: Found[] = [];
  const visit = (node: ts.Node): void => {
    if (test(node)) found.push(node);
    node.forEachChild(visit);
  };
  root.forEachChild(visit);
  return found;
}

/** Whether running a node calls other code or lets it run, so that it matters if a release comes before or after. */
export function hasEffects(node: ts.Node): boolean {
  if (ts.isFunctionLike(node)) return false;
  if (ts.isThrowStatement(node) && ts.isNewExpression(node.expression))
    return !!node.expression.forEachChild(hasEffects);
  const isEffect =
    isCall(node) || ts.isAwaitExpression(node) || ts.isYieldExpression(node) || ts.isTaggedTemplateExpression(node);
  return isEffect || (ts.isForOfStatement(node) && !!node.awaitModifier) || !!node.forEachChild(hasEffects);
}

/** The variable of a statement that declares just one, with `const` or `let`. */
export function soleVariableOf(statement: ts.Node): (ts.VariableDeclaration & { name: ts.Identifier }) | undefined {
  if (!ts.isVariableStatement(statement) || statement.modifiers) return undefined;
  const { declarations, flags } = statement.declarationList;
  const [only, second] = declarations;
  const isPlain = !(flags & ts.NodeFlags.Using) && flags & ts.NodeFlags.BlockScoped;
  return isPlain && only && !second && ts.isIdentifier(only.name)
    ? (only as ts.VariableDeclaration & { name: ts.Identifier })
    : undefined;
}

/** The variable or pattern that a loop fills. */
export function variableOf({ initializer }: ts.ForOfStatement): ts.Node {
  return (ts.isVariableDeclarationList(initializer) ? initializer.declarations[0]?.name : undefined) ?? initializer;
}

export function inputsOfCall(call: Call): ts.Expression[] {
  const receiver = receiverOf(call);
  const args = call.arguments?.map(unwrap) ?? [];
  return receiver ? [receiver, ...args] : args;
}

export function contains(outer: ts.Node, inner: ts.Node): boolean {
  return outer.pos <= inner.pos && inner.end <= outer.end && outer.getSourceFile() === inner.getSourceFile();
}

/** The variable or the assigned place that takes the value of an expression. */
export function destinationAt(expression: ts.Node): ts.Node | undefined {
  const value = outermost(expression);
  const { parent } = value;
  if (ts.isVariableDeclaration(parent) || ts.isPropertyDeclaration(parent)) return parent.name;
  return isAssignment(parent) && parent.right === value ? unwrap(parent.left) : undefined;
}

/** Whether a node runs only some of what is in it. */
export function isChoice(node: ts.Node): boolean {
  const isShortCircuit =
    ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.AmpersandAmpersandToken;
  return isShortCircuit || ts.isIfStatement(node) || ts.isConditionalExpression(node) || ts.isSwitchStatement(node);
}

/** Whether a node runs only on some ways through the function or the field's initialiser that it is in. */
export function isConditional(node: ts.Node): boolean {
  return !!ts.findAncestor(node, (each) => (ts.isFunctionLike(each) || ts.isClassLike(each) ? 'quit' : isChoice(each)));
}

/** Whether a node is in a loop of the function that it is in. */
export function isInLoop(node: ts.Node): boolean {
  return !!ts.findAncestor(node.parent, (each) =>
    ts.isFunctionLike(each) ? 'quit' : ts.isIterationStatement(each, false),
  );
}

/** The values between which `?:`, `??` or `||` chooses. */
export function choicesOf(node: ts.Node): ts.Expression[] | undefined {
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse];
  if (!ts.isBinaryExpression(node)) return undefined;
  const { kind } = node.operatorToken;
  return kind === ts.SyntaxKind.QuestionQuestionToken || kind === ts.SyntaxKind.BarBarToken
    ? [node.left, node.right]
    : undefined;
}

/** `this` or `super`. */
export function isSelf(node: ts.Node): boolean {
  return isThis(node) || isSuper(node);
}

export const assignmentsIn = memoizeWeakly((root: ts.Node) => descendants(root, isAssignment));

export const callsIn = memoizeWeakly((node: ts.Node) => descendants(node, isCall));

export function isInFinally(node: ts.Node): boolean {
  return !!ts.findAncestor(node, (each) => {
    if (ts.isFunctionLike(each) || ts.isSourceFile(each)) return 'quit';
    return ts.isTryStatement(each.parent) && each.parent.finallyBlock === each;
  });
}

export function isPublic(member: ts.NamedDeclaration): boolean {
  const isHidden =
    hasModifier(member, ts.SyntaxKind.PrivateKeyword) || hasModifier(member, ts.SyntaxKind.ProtectedKeyword);
  return !isHidden && !(member.name && ts.isPrivateIdentifier(member.name));
}
