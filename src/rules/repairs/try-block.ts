// Puts a run of statements in a `try` block, without hiding what they declare from the code that follows.
import { firstAtLeast } from '../../utils/sorted.js';
import { memoizeWeakly } from '../../utils/memo.js';
import { isSuper, isUsing, soleVariableOf } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import { indentOf, pastComments, startsLine } from './layout.js';
import type { Local } from './local.js';
import { declaredBy, mentionsOf } from './names.js';
import type { Lines, Patch } from './patch.js';

/** No one could review a larger change, and writing one for every report would take quadratic time. */
const MAX_CHARACTERS = 10_000;

const endsIn = memoizeWeakly(({ statements }: ts.Block) => statements.map(({ end }) => end));

/** The index of the statement of `block` that a node is in. */
export function indexIn(block: ts.Block, node: ts.Node): number {
  return firstAtLeast(endsIn(block), node.end);
}

export function isTooLong({ block: { statements }, first }: Local, last: number): boolean {
  return (statements[last]?.end ?? 0) - (statements[first]?.pos ?? 0) > MAX_CHARACTERS;
}

/** The index of the last statement that needs what `statement` declares. */
function lastNeedOf(statement: ts.Statement, block: ts.Block): number {
  if (ts.isVariableStatement(statement) && isUsing(statement.declarationList)) return block.statements.length - 1;
  const lastMentions = declaredBy(statement).flatMap((name) => mentionsOf(name, block).at(-1) ?? []);
  return Math.max(-1, ...lastMentions.map((mention) => indexIn(block, mention)));
}

/** Where a run that goes at least to `last` must end, so that nothing after it needs its declarations. */
export function closedEnd(local: Local, last: number): number {
  const { block, first } = local;
  let end = last;
  for (let index = first; index <= end && !isTooLong(local, end); index++) {
    const statement = block.statements[index];
    if (statement) end = Math.max(end, lastNeedOf(statement, block));
  }
  return end;
}

/** Leaves an assignment in place of a declaration, and returns the line that declares the variable earlier. */
function hoist(patch: Patch, statement: ts.Statement, block: ts.Block): string | undefined {
  const variable = soleVariableOf(statement);
  if (!variable?.initializer) return undefined;
  const { name, type } = variable;
  // The compiler infers the type of a bare `let` from its assignments, but not inside a closure.
  const routine = ts.findAncestor(block, ts.isFunctionLike);
  const isCaptured = mentionsOf(name.text, block).some((each) => ts.findAncestor(each, ts.isFunctionLike) !== routine);
  if (isCaptured && !type) return undefined;
  patch.replace({ pos: statement.getStart(), end: (type ?? name).end }, name.text);
  return `let ${name.text}${type ? `: ${type.getText()}` : ''};`;
}

function staysOutside(statement: ts.Statement, { block, first }: Local): boolean {
  const expression = ts.isExpressionStatement(statement) ? statement.expression : undefined;
  const isPrologue =
    !!expression &&
    (ts.isStringLiteral(expression) || (ts.isCallExpression(expression) && isSuper(expression.expression)));
  const firstMentions = declaredBy(statement).flatMap((name) => mentionsOf(name, block)[0] ?? []);
  return isPrologue || firstMentions.some((mention) => indexIn(block, mention) < first);
}

/** Wraps the statements from the value's first up to `last`. `closing` starts with the brace that ends the block. */
export function wrapInTry(patch: Patch, local: Local, last: number, closing: Lines): boolean {
  const { block, first } = local;
  const statements = isTooLong(local, last) ? [] : block.statements.slice(first, last + 1);
  const [head, tail] = [statements[0], statements.at(-1)];
  if (!head || !tail || !startsLine(head) || statements.some((each) => staysOutside(each, local))) return false;
  const hoisted = statements.filter((each) => lastNeedOf(each, block) > last).map((each) => hoist(patch, each, block));
  if (!hoisted.every((line) => line !== undefined)) return false;
  const { text } = block.getSourceFile();
  patch
    .addBelow(head.pos, [...hoisted, 'try {'], indentOf(head))
    .shift({ pos: pastComments(text, head.pos), end: pastComments(text, tail.end) }, 1)
    .addBelow(tail.end, closing, indentOf(head));
  return true;
}
