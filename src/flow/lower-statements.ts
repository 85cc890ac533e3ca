import { follows } from '../contracts/conventions.js';
import { hasBody } from '../utils/functions.js';
import { HERE } from '../utils/paths.js';
import { isUsing } from '../utils/syntax.js';
import { ts } from '../utils/typescript.js';
import { newLabel, type Builder } from './builder.js';
import { INNERMOST } from './control.js';
import { constantOf, NULLISH } from './facts.js';
import type { Label, Operand } from './graph.js';
import { bind, lowerAssignment } from './lower-bindings.js';
import { branchOnEquality, lowerChoice, lowerCondition, lowerSide } from './lower-conditions.js';
import { lowerClass, lowerClosure, lowerExpression, lowerForEffect, lowerSuspension } from './lower-expressions.js';
import { isBlockScoped } from './scopes.js';

type Labels = readonly string[];

function lowerUsing(builder: Builder, node: ts.VariableDeclaration): void {
  if (!ts.isIdentifier(node.name)) return;
  const source = builder.named(node.name);
  builder.emit({ kind: 'scope', node, source });
  // A module-level binding lasts as long as the program.
  if (source.root.kind === 'local') builder.control.releaseAtExit({ kind: 'dispose', node, source });
}

function lowerDeclarations(builder: Builder, list: ts.VariableDeclarationList): void {
  for (const declaration of list.declarations) {
    if (!declaration.initializer && !isBlockScoped(list)) continue;
    lowerAssignment(builder, declaration.name, declaration.initializer, 'declare');
    if (isUsing(list)) lowerUsing(builder, declaration);
  }
}

function hoistFunctions(builder: Builder, statements: readonly ts.Statement[]): void {
  for (const node of statements) {
    if (!ts.isFunctionDeclaration(node) || !hasBody(node)) continue;
    lowerClosure(builder, node, node.name && builder.named(node.name));
  }
}

export function lowerStatements(builder: Builder, node: ts.Node, statements: readonly ts.Statement[]): void {
  builder.control.withScope(node, () => {
    hoistFunctions(builder, statements);
    for (const statement of statements) lowerStatement(builder, statement);
  });
}

export function lowerReturn(builder: Builder, node: ts.Node, value: ts.Expression | undefined): void {
  builder.assign(
    { root: builder.result, path: HERE, node },
    value && lowerExpression(builder, value),
    'declare',
    value ? constantOf(value) : NULLISH,
  );
  if (ts.isReturnStatement(node)) builder.emit({ kind: 'leave', node, by: 'return' });
  builder.control.return(node);
}

/** Lowers a loop from its three parts. `enter` and `repeat` may jump to `end`. */
function lowerLoop(
  builder: Builder,
  node: ts.IterationStatement,
  labels: Labels,
  enter: (end: Label) => void,
  repeat?: (end: Label) => void,
): void {
  const [again, end] = [newLabel(), newLabel()];
  builder.repeat((head) => {
    builder.control.withTarget([INNERMOST, ...labels], end, again, () => {
      builder.control.withScope(node, () => {
        enter(end);
        lowerStatement(builder, node.statement);
      });
    });
    builder.place(again);
    repeat?.(end);
    builder.goto(head, node);
  });
  builder.place(end);
}

function leaveUnless(builder: Builder, condition: ts.Expression | undefined) {
  return (end: Label): void => {
    if (!condition) return;
    const stay = newLabel();
    lowerCondition(builder, condition, stay, end);
    builder.place(stay);
  };
}

/** The number that an expression is, itself or as a constant of this file. */
function numberAt({ lowering }: Builder, expression: ts.Expression | undefined): number {
  const declaration = expression && ts.isIdentifier(expression) ? lowering.resolve(expression)?.parent : undefined;
  const isConstant =
    declaration && ts.isVariableDeclaration(declaration) && declaration.parent.flags & ts.NodeFlags.Const;
  const value = isConstant ? declaration.initializer : expression;
  return value && ts.isNumericLiteral(value) ? Number(value.text) : NaN;
}

/** Whether a loop counts up from one constant to a greater one. */
function runsAtLeastOnce(builder: Builder, { initializer, condition }: ts.ForStatement): boolean {
  const counter = initializer && ts.isVariableDeclarationList(initializer) ? initializer.declarations[0] : undefined;
  if (!counter || !condition || !ts.isBinaryExpression(condition)) return false;
  const { left, operatorToken, right } = condition;
  const isBelow =
    operatorToken.kind === ts.SyntaxKind.LessThanToken || operatorToken.kind === ts.SyntaxKind.LessThanEqualsToken;
  const isOnCounter = ts.isIdentifier(left) && builder.lowering.resolve(left) === counter.name;
  return isBelow && isOnCounter && numberAt(builder, counter.initializer) < numberAt(builder, right);
}

function lowerFor(builder: Builder, node: ts.ForStatement, labels: Labels): void {
  const { initializer, condition, incrementor } = node;
  builder.control.withScope(node, () => {
    if (initializer && ts.isVariableDeclarationList(initializer)) lowerDeclarations(builder, initializer);
    else if (initializer) lowerForEffect(builder, initializer);
    const isTestedLast = runsAtLeastOnce(builder, node);
    lowerLoop(builder, node, labels, leaveUnless(builder, isTestedLast ? undefined : condition), (end) => {
      if (incrementor) lowerForEffect(builder, incrementor);
      if (isTestedLast) leaveUnless(builder, condition)(end);
    });
  });
}

function bindLoopVariable(builder: Builder, target: ts.ForInitializer, value: Operand | undefined): void {
  if (!ts.isVariableDeclarationList(target)) {
    bind(builder, target, value, 'assign');
    return;
  }
  for (const declaration of target.declarations) {
    bind(builder, declaration.name, value, 'declare');
    if (isUsing(target)) lowerUsing(builder, declaration);
  }
}

function lowerForIn(builder: Builder, node: ts.ForInStatement, labels: Labels): void {
  lowerForEffect(builder, node.expression);
  lowerLoop(builder, node, labels, (end) => {
    const stay = newLabel();
    builder.branch({ kind: 'unknown' }, node, stay, end);
    builder.place(stay);
    bindLoopVariable(builder, node.initializer, undefined);
  });
}

function lowerForOf(builder: Builder, node: ts.ForOfStatement, labels: Labels): void {
  const cursor = builder.temporary(node.expression);
  const source = lowerExpression(builder, node.expression) ?? builder.temporary(node.expression);
  builder.emit({ kind: 'iterate', node, target: cursor, source });
  lowerLoop(builder, node, labels, (done) => {
    const target = builder.temporary(node.initializer);
    if (node.awaitModifier) lowerSuspension(builder, 'await', node.awaitModifier, undefined);
    builder.emit({ kind: 'advance', node, target, source: cursor, done });
    bindLoopVariable(builder, node.initializer, target);
  });
}

function lowerSwitch(builder: Builder, node: ts.SwitchStatement): void {
  const clauses = node.caseBlock.clauses.map((clause) => ({ clause, start: newLabel() }));
  const subject = lowerSide(builder, node.expression);
  const end = newLabel();
  for (const { clause } of clauses) hoistFunctions(builder, clause.statements);
  for (const { clause, start } of clauses) {
    if (!ts.isCaseClause(clause)) continue;
    const next = newLabel();
    if (subject.constant?.text === 'true') lowerCondition(builder, clause.expression, start, next);
    else branchOnEquality(builder, clause, [subject, lowerSide(builder, clause.expression)], start, next);
    builder.place(next);
  }
  const fallback = clauses.find(({ clause }) => ts.isDefaultClause(clause));
  const unmatched = fallback?.start ?? end;
  builder.branch({ kind: 'unmatched', statement: node }, node, unmatched, unmatched);
  builder.control.withTarget([INNERMOST], end, undefined, () => {
    builder.control.withScope(node, () => {
      for (const { clause, start } of clauses) {
        builder.place(start);
        for (const statement of clause.statements) lowerStatement(builder, statement);
      }
    });
  });
  builder.place(end);
}

function lowerTry(builder: Builder, node: ts.TryStatement): void {
  const { tryBlock, catchClause, finallyBlock } = node;
  const lower = (block: ts.Block) => (): void => {
    lowerStatement(builder, block);
  };
  const lowerGuarded = (clause: ts.CatchClause) => (): void => {
    const end = newLabel();
    const handler = builder.control.withCatch(lower(tryBlock));
    builder.goto(end, node);
    if (handler) builder.place(handler);
    if (clause.variableDeclaration) bind(builder, clause.variableDeclaration.name, undefined, 'declare');
    lowerStatement(builder, clause.block);
    builder.place(end);
  };
  const lowerBody = catchClause ? lowerGuarded(catchClause) : lower(tryBlock);
  if (finallyBlock) builder.control.withFinally(node, lowerBody, lower(finallyBlock));
  else lowerBody();
}

function lowerIf(builder: Builder, { expression, thenStatement, elseStatement }: ts.IfStatement): void {
  const arm = (statement: ts.Statement) => (): void => {
    lowerStatement(builder, statement);
  };
  lowerChoice(builder, expression, arm(thenStatement), elseStatement && arm(elseStatement));
}

function lowerExpressionStatement(builder: Builder, node: ts.ExpressionStatement): void {
  const { expression } = node;
  const isAssertion =
    ts.isCallExpression(expression) &&
    ts.isIdentifier(expression.expression) &&
    follows('asserts', expression.expression.text);
  const condition = isAssertion ? expression.arguments[0] : undefined;
  if (!condition) {
    lowerForEffect(builder, expression);
    return;
  }
  lowerChoice(
    builder,
    condition,
    () => undefined,
    () => {
      builder.emit({ kind: 'halt', node });
    },
  );
}

function lowerLabelled(builder: Builder, node: ts.LabeledStatement, outer: Labels): void {
  const end = newLabel();
  builder.control.withTarget([node.label.text], end, undefined, () => {
    lowerStatement(builder, node.statement, [...outer, node.label.text]);
  });
  builder.place(end);
}

/** Lowers the statements that branch. Returns false for any other. */
function lowerCompound(builder: Builder, node: ts.Statement, labels: Labels): boolean {
  if (ts.isForOfStatement(node)) lowerForOf(builder, node, labels);
  else if (ts.isForStatement(node)) lowerFor(builder, node, labels);
  else if (ts.isForInStatement(node)) lowerForIn(builder, node, labels);
  else if (ts.isWhileStatement(node)) lowerLoop(builder, node, labels, leaveUnless(builder, node.expression));
  else if (ts.isDoStatement(node)) {
    lowerLoop(builder, node, labels, () => undefined, leaveUnless(builder, node.expression));
  } else if (ts.isTryStatement(node)) lowerTry(builder, node);
  else if (ts.isSwitchStatement(node)) lowerSwitch(builder, node);
  else if (ts.isLabeledStatement(node)) lowerLabelled(builder, node, labels);
  else return false;
  return true;
}

function lowerRare(builder: Builder, node: ts.Node): void {
  if (ts.isThrowStatement(node)) {
    builder.touch('give', lowerExpression(builder, node.expression));
    builder.emit({ kind: 'leave', node, by: 'throw' });
    builder.control.throw(node);
  } else if (ts.isBreakOrContinueStatement(node)) {
    const by = ts.isBreakStatement(node) ? 'break' : 'continue';
    builder.emit({ kind: 'leave', node, by });
    builder.control.leave(by, node.label?.text ?? INNERMOST, node);
  } else if (ts.isClassDeclaration(node)) {
    const value = lowerClass(builder, node);
    if (node.name) builder.assign(builder.named(node.name), value);
  } else if (ts.isExportAssignment(node)) {
    builder.touch('discard', lowerExpression(builder, node.expression));
  } else if (ts.isWithStatement(node)) {
    lowerForEffect(builder, node.expression);
    lowerStatement(builder, node.statement);
  } else if (ts.isModuleDeclaration(node) && node.body) {
    if (ts.isModuleBlock(node.body)) lowerStatements(builder, node, node.body.statements);
    else lowerRare(builder, node.body);
  }
}

function lowerStatement(builder: Builder, node: ts.Statement, labels: Labels = []): void {
  if (ts.isExpressionStatement(node)) lowerExpressionStatement(builder, node);
  else if (ts.isVariableStatement(node)) lowerDeclarations(builder, node.declarationList);
  else if (ts.isBlock(node)) lowerStatements(builder, node, node.statements);
  else if (ts.isIfStatement(node)) lowerIf(builder, node);
  else if (ts.isReturnStatement(node)) lowerReturn(builder, node, node.expression);
  else {
    builder.fork(() => {
      if (!lowerCompound(builder, node, labels)) lowerRare(builder, node);
    });
  }
}
