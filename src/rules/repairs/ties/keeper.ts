// How what a call is given, or gives, is kept until the code that ends it runs.
import { isAccess, type Call } from '../../../utils/syntax.js';
import { ts } from '../../../utils/typescript.js';
import type { LintedFile } from '../../support/run.js';
import { isConstantAt } from './constants.js';

export interface Keeper {
  /** Where that code goes: a block, the statement that it follows, or a class that gets a new method. */
  readonly place: ts.Node;
  /** Keeps the value of an expression under a new name, and gives the code that reads it. */
  readonly keep?: (value: ts.Expression, stem: string) => string | undefined;
  /** Declares a home for the id that a timer's calls give. */
  readonly declare?: (call: Call, stem: string) => string | undefined;
}

/** The code that gives, at the keeper's place, what an expression gives now. */
export function spell(file: LintedFile, keeper: Keeper, value: ts.Expression, stem: string): string | undefined {
  return isConstantAt(file, value, keeper.place) ? value.getText() : keeper.keep?.(value, stem);
}

/** Whether a value is the receiver or an argument of the one call that a statement makes, and so can be worked out before it. */
export function isOperandOf(statement: ts.Statement, value: ts.Expression): boolean {
  const call = ts.isExpressionStatement(statement) ? statement.expression : undefined;
  if (!call || !ts.isCallExpression(call)) return false;
  const callee = isAccess(call.expression) ? call.expression : undefined;
  const receiver = callee?.expression;
  if (value !== receiver && !call.arguments.includes(value)) return false;
  if (!receiver || !ts.isOptionalChain(call)) return true;
  // The arguments may rely on the test that `?.` makes.
  const isReliedOn = call.arguments.some((each) => each.getText().includes(receiver.getText()));
  return !isReliedOn && (value !== receiver || !!callee.questionDotToken);
}
