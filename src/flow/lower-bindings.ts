// Declarations, assignments and destructuring.
import { ANY } from '../utils/paths.js';
import { isNamedBinding, keyOfName, unwrap } from '../utils/syntax.js';
import { ts } from '../utils/typescript.js';
import { newLabel, type Builder } from './builder.js';
import { constantAt, constantOf, NULLISH } from './facts.js';
import { within, type Assign, type Operand } from './graph.js';
import { isPredicate, lowerChoice, presenceOf } from './lower-conditions.js';
import { lowerExpression, lowerForEffect } from './lower-expressions.js';

type Form = Assign['form'];
type Target = ts.BindingName | ts.Expression;

/** One element of a pattern, whether it declares or assigns. */
interface Piece {
  readonly key: ts.PropertyName | number | 'rest';
  readonly target: Target;
  readonly fallback: ts.Expression | undefined;
}

function assignedPiece(key: Piece['key'], element: ts.Expression): Piece {
  return ts.isBinaryExpression(element) && element.operatorToken.kind === ts.SyntaxKind.EqualsToken
    ? { key, target: element.left, fallback: element.right }
    : { key, target: element, fallback: undefined };
}

function pieceOf(element: ts.Node, position: number): Piece[] {
  if (isNamedBinding(element)) {
    const { name, propertyName, dotDotDotToken, initializer: fallback } = element;
    const key = ts.isObjectBindingPattern(element.parent) ? (propertyName ?? (name as ts.Identifier)) : position;
    return [{ key: dotDotDotToken ? 'rest' : key, target: name, fallback }];
  }
  if (ts.isSpreadElement(element) || ts.isSpreadAssignment(element)) return [assignedPiece('rest', element.expression)];
  if (ts.isPropertyAssignment(element)) return [assignedPiece(element.name, element.initializer)];
  if (ts.isShorthandPropertyAssignment(element)) {
    return [{ key: element.name, target: element.name, fallback: element.objectAssignmentInitializer }];
  }
  return ts.isExpression(element) && !ts.isOmittedExpression(element) ? [assignedPiece(position, element)] : [];
}

function piecesOf(target: ts.Node): Piece[] | undefined {
  if (ts.isObjectLiteralExpression(target)) return target.properties.flatMap(pieceOf);
  const isPattern =
    ts.isArrayLiteralExpression(target) || ts.isArrayBindingPattern(target) || ts.isObjectBindingPattern(target);
  return isPattern ? (target.elements as readonly ts.Node[]).flatMap(pieceOf) : undefined;
}

export function lowerKey(builder: Builder, name: ts.PropertyName): string {
  if (ts.isComputedPropertyName(name)) lowerForEffect(builder, name.expression);
  return keyOfName(name);
}

/** Gives `target` the value of `fallback` if it has none. */
export function lowerDefault(builder: Builder, target: Operand, fallback: ts.Expression): void {
  builder.fork(() => {
    const [absent, end] = [newLabel(), newLabel()];
    builder.branch(presenceOf(target, true), fallback, end, absent);
    builder.place(absent);
    builder.assign(target, lowerExpression(builder, fallback));
    builder.place(end);
  });
}

function destructure(builder: Builder, pieces: readonly Piece[], source: Operand | undefined, form: Form): void {
  for (const { key, target, fallback } of pieces) {
    const name = typeof key === 'object' ? lowerKey(builder, key) : String(key);
    let value = source && within(source, key === 'rest' ? [] : [name], target);
    if (key === 'rest' || fallback) {
      const copy = builder.temporary(target);
      if (key === 'rest' && ts.isArrayBindingPattern(target.parent.parent)) {
        builder.assign(within(copy, [ANY]), value && within(value, [ANY]), 'spread');
      } else {
        builder.assign(copy, value, key === 'rest' ? 'spread' : 'declare');
      }
      if (fallback) lowerDefault(builder, copy, fallback);
      value = copy;
    }
    bind(builder, target, value, form);
  }
}

/** Stores a value that is already computed in a name, a property or a pattern. */
export function bind(builder: Builder, target: Target, source: Operand | undefined, form: Form): void {
  const pieces = piecesOf(target);
  if (pieces) {
    destructure(builder, pieces, source, form);
    return;
  }
  const place = lowerExpression(builder, target as ts.Expression);
  if (place) builder.assign(place, source, form);
  else builder.touch('give', source);
}

/** Stores the value of an expression, and what is known of its truth. */
export function lowerInto(builder: Builder, place: Operand, value: ts.Expression, form: Form): void {
  if (place.root.kind === 'local' && !place.path.length && isPredicate(value)) {
    const set = (isTruthy: boolean) => (): void => {
      builder.assign(place, undefined, form, { text: String(isTruthy), isTruthy });
    };
    lowerChoice(builder, value, set(true), set(false));
    return;
  }
  const source = lowerExpression(builder, value);
  builder.assign(place, source, form, constantOf(value) ?? (source && constantAt(source)));
}

/** Lowers `target = value`, and returns the value. */
export function lowerAssignment(
  builder: Builder,
  target: Target,
  value: ts.Expression | undefined,
  form: Form,
): Operand | undefined {
  if (piecesOf(target)) {
    const source = value && lowerExpression(builder, value);
    bind(builder, target, source, form);
    return source;
  }
  const place = lowerExpression(builder, unwrap(target as ts.Expression));
  if (!place) builder.touch('give', value && lowerExpression(builder, value));
  else if (value) lowerInto(builder, place, value, form);
  else builder.assign(place, undefined, form, NULLISH);
  return place;
}
