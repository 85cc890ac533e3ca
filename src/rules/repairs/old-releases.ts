// The releases that the code already has. A scope that releases on every path makes them second releases.
import { hasEffects } from '../../analysis/check-manual-scopes.js';
import { isAccess, outermost } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import { spanOf } from './layout.js';
import type { Local } from './local.js';
import { declaredBy, mentionsOf } from './names.js';
import type { Patch } from './patch.js';

export interface OldRelease {
  readonly call: ts.CallExpression;
  /** The statement that does nothing else, with any check that the value is there. */
  readonly statement: ts.Statement;
}

function withPresenceCheck(statement: ts.Statement, name: string): ts.Statement {
  const isAlone = ts.isBlock(statement.parent) && statement.parent.statements.length === 1;
  const { parent } = isAlone ? statement.parent : statement;
  return ts.isIfStatement(parent) && !parent.elseStatement && parent.expression.getText() === name ? parent : statement;
}

function oldReleaseAt(node: ts.Node, { name, life: { resource }, block }: Local): OldRelease | undefined {
  const operand = outermost(node);
  const call = isAccess(operand.parent) ? operand.parent.parent : operand.parent;
  if (!ts.isCallExpression(call) || node.getText() !== name) return undefined;
  // A helper that releases its argument may do more besides.
  const isArgument = call.arguments.some((each) => each === operand);
  if (isArgument && !resource.releasedBy) return undefined;
  const { parent } = outermost(call);
  const whole = ts.isVoidExpression(parent) ? parent.parent : parent;
  const statement = ts.isExpressionStatement(whole) ? withPresenceCheck(whole, name) : undefined;
  // In code without semicolons, one at the start of the next line guards the statement that it stands before.
  if (!statement || !ts.isBlock(statement.parent) || /\n\s*;$/.test(statement.getText())) return undefined;
  // A branch that only releases was written to make the release conditional.
  const isWholeBranch = statement.parent !== block && statement.parent.statements.length === 1;
  return isWholeBranch && !tryEndedBy(statement) ? undefined : { call, statement };
}

/** In source order. Nothing, if one of them is more than a statement that can be taken out. */
export function oldReleasesOf(local: Local): OldRelease[] | undefined {
  const all = local.life.releases.map((node) => oldReleaseAt(node, local));
  return all.every((each) => each !== undefined) ? all.sort((a, b) => a.call.pos - b.call.pos) : undefined;
}

/** The `try` whose `finally` holds only this statement. */
function tryEndedBy({ parent: block }: ts.Statement): ts.TryStatement | undefined {
  const { parent } = block;
  const isAlone =
    ts.isTryStatement(parent) && parent.finallyBlock === block && parent.finallyBlock.statements.length === 1;
  return isAlone ? parent : undefined;
}

/** Whether a release can wait until the statement at `last` has ended, because nothing happens before then. */
export function canDelay({ statement }: OldRelease, { block }: Local, last: number): boolean {
  const limit = block.statements[last]?.end ?? block.end;
  const isNested = (jump: ts.Node): boolean => {
    const target = ts.findAncestor(jump, (each) => ts.isIterationStatement(each, false) || ts.isSwitchStatement(each));
    return !!target && target.pos >= block.pos;
  };
  for (let node: ts.Node = statement; node !== block; node = node.parent) {
    const { parent } = node;
    if (ts.isIterationStatement(parent, false) || ts.isCaseOrDefaultClause(parent)) return false;
    const finaliser = ts.isTryStatement(parent) && parent.finallyBlock !== node ? parent.finallyBlock : undefined;
    if (finaliser && hasEffects(finaliser)) return false;
    for (const next of ts.isBlock(parent) ? parent.statements : []) {
      if (next.pos < node.end || next.end > limit) continue;
      if (hasEffects(next)) return false;
      if (ts.isReturnStatement(next) || ts.isThrowStatement(next)) return true;
      if (ts.isBreakOrContinueStatement(next)) return !isNested(next);
    }
  }
  return true;
}

/** Whether the statements of a `try` block can join the block around it without a clash of names. */
function canUnwrap(statement: ts.TryStatement): boolean {
  const { parent, tryBlock } = statement;
  const isInside = ({ pos, end }: ts.Node): boolean => tryBlock.pos <= pos && end <= tryBlock.end;
  return (
    ts.isBlock(parent) &&
    tryBlock.statements.flatMap(declaredBy).every((name) => mentionsOf(name, parent.parent).every(isInside))
  );
}

/** Takes out a release, and the `finally` that was there only for it. */
export function removeRelease(patch: Patch, { statement }: OldRelease): void {
  const around = tryEndedBy(statement);
  if (!around) {
    patch.remove(spanOf(statement));
    return;
  }
  const { tryBlock, catchClause, end } = around;
  const [start, open] = [around.getStart(), tryBlock.getStart()];
  if (catchClause) patch.replace({ pos: catchClause.end, end }, '');
  else if (!canUnwrap(around)) patch.replace({ pos: start, end: open }, '').replace({ pos: tryBlock.end, end }, '');
  else
    patch
      .remove({ pos: start, end: open + 1 })
      .remove({ pos: tryBlock.end - 1, end })
      .shift({ pos: open, end: tryBlock.end }, -1);
}
