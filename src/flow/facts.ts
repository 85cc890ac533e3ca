// Names conditions, so that the same one is recognised wherever it is tested.
import { ANY } from '../utils/paths.js';
import { unwrap } from '../utils/syntax.js';
import { ts } from '../utils/typescript.js';
import type { Constant, Fact, Place } from './graph.js';

export const NULLISH: Constant = { text: 'null', isTruthy: false };

export function constantOf(expression: ts.Expression): Constant | undefined {
  const node = unwrap(expression);
  if (node.kind === ts.SyntaxKind.TrueKeyword) return { text: 'true', isTruthy: true };
  if (node.kind === ts.SyntaxKind.FalseKeyword) return { text: 'false', isTruthy: false };
  if (node.kind === ts.SyntaxKind.NullKeyword || ts.isVoidExpression(node)) return NULLISH;
  if (ts.isIdentifier(node)) return node.text === 'undefined' ? NULLISH : undefined;
  if (ts.isNumericLiteral(node)) return { text: node.text, isTruthy: Number(node.text) !== 0 };
  return ts.isStringLiteralLike(node) ? { text: JSON.stringify(node.text), isTruthy: node.text !== '' } : undefined;
}

export function placeKey({ root, path }: Place): string {
  return path.length ? `${String(root.id)}.${path.join('.')}` : String(root.id);
}

/** Whether a place names the same storage each time that it is read. */
export function isFixed({ root, path }: Place): boolean {
  return root.kind !== 'temporary' && !path.includes(ANY);
}

/** An enum member or a named constant: it comes from outside, and has a capital. */
export function constantAt(place: Place): Constant | undefined {
  const isNamed = place.root.kind === 'outer' && /^[A-Z]/.test(place.path.at(-1) ?? place.root.name);
  return isNamed ? { text: `=${placeKey(place)}`, isTruthy: true } : undefined;
}

export function presentFact(place: Place): Fact {
  return { key: placeKey(place), reads: [place], claim: { kind: 'present' } };
}

export function equalsFact(place: Place, constant: string): Fact {
  return { key: `${placeKey(place)} ===`, reads: [place], claim: { kind: 'equals', constant } };
}
