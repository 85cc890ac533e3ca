// Calls that cannot throw and promises that cannot reject, which are therefore no way out of a function.
import { parametersOf } from '../utils/functions.js';
import { descendants, isClosure, lastName, unwrapAwaited, type Call } from '../utils/syntax.js';
import { ts } from '../utils/typescript.js';
import type { Contracts } from './contracts.js';
import { follows } from './conventions.js';

function isQuietHandler(handler: ts.Expression | undefined, parameters: number): boolean {
  if (!handler || !isClosure(handler) || parametersOf(handler).length > parameters) return false;
  const isRejection = (node: ts.Node): node is ts.Node =>
    ts.isThrowStatement(node) || (ts.isIdentifier(node) && node.text === 'reject');
  return !descendants(handler, isRejection).length;
}

/** The expression that is all of a function's body. */
function soleExpressionOf(routine: ts.Node | undefined): ts.Expression | undefined {
  const { body } = (routine ?? {}) as { body?: ts.ConciseBody };
  if (!body || !ts.isBlock(body)) return body;
  const [only, second] = body.statements;
  return only && !second && (ts.isReturnStatement(only) || ts.isExpressionStatement(only))
    ? only.expression
    : undefined;
}

function isQuietCall(call: Call): boolean {
  const name = lastName(call.expression);
  const first = call.arguments?.[0];
  // An executor that does not take `reject` is a timer or a signal.
  if (ts.isNewExpression(call)) return name === 'Promise' && isQuietHandler(first, 1);
  return name === 'allSettled' || (name === 'catch' && isQuietHandler(first, 1));
}

/** Whether a value, or each element that `Promise.all` is given, is no promise at all. */
function isSettled({ types, calls }: Contracts, node: ts.Expression): boolean {
  const list = ts.isCallExpression(node) && lastName(node.expression) === 'all' ? node.arguments[0] : undefined;
  if (!list && ts.isCallOrNewExpression(node) && calls.returnsPromise(node)) return false;
  const values = list && ts.isArrayLiteralExpression(list) ? list.elements : [node];
  return values.every(
    (each) =>
      !ts.isSpreadElement(each) && !types.isAny(each) && !types.isPromise(types.at(each)) && types.mayHoldObject(each),
  );
}

/** Whether a call only reads or fills a built-in collection, or logs. */
function isBookkeeping({ callees }: Contracts, call: Call): boolean {
  const { arguments: effects, callbacks, receiver } = callees.of(call).behaviour ?? {};
  const isPlain = (effect: string): boolean => effect === 'ignore' || effect === 'insert';
  return !!effects && !callbacks && receiver !== 'use' && Object.values(effects).every(isPlain);
}

export function neverThrows(contracts: Contracts, call: Call): boolean {
  const { body } = contracts.callees.of(call);
  if (!body || ts.isClassLike(body)) return isBookkeeping(contracts, call);
  return (
    !descendants(body, ts.isThrowStatement).length &&
    descendants(body, ts.isCallOrNewExpression).every((each) => isBookkeeping(contracts, each))
  );
}

export function neverRejects(contracts: Contracts, expression: ts.Expression): boolean {
  const { callees } = contracts;
  const node = unwrapAwaited(expression);
  if (isSettled(contracts, node)) return true;
  if (!ts.isCallOrNewExpression(node)) return false;
  // A dispose method has nobody to tell of a failure, and by custom swallows it.
  if (isQuietCall(node) || follows('disposes', callees.nameOf(node))) return true;
  const sole = soleExpressionOf(callees.of(node).body);
  const inner = sole && unwrapAwaited(sole);
  return !!inner && ts.isCallOrNewExpression(inner) && isQuietCall(inner);
}
