// A value that is handed on, or committed, must be released only if the code before that fails.
import type { Leak } from '../../analysis/core/findings.js';
import { isTransaction } from '../../contracts/using.js';
import { descendants, hasEffects, isCall, unwrapAwaited } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Repair } from '../support/create-rule.js';
import type { LintedFile } from '../support/run.js';
import { writeReleaseOf, type Local } from './local.js';
import { Patch } from './patch.js';
import { indexIn, isTooLong, wrapInTry } from './try-block.js';

/** Whether a path can leave through a node without reaching a `catch` around it. */
function mayJump(node: ts.Node): boolean {
  if (ts.isReturnStatement(node) || ts.isBreakOrContinueStatement(node) || ts.isYieldExpression(node)) return true;
  return !ts.isFunctionLike(node) && !!node.forEachChild(mayJump);
}

/** Whether a statement gives the value away on every path, before anything in it can fail. */
function partsAtOnce(statement: ts.Statement): boolean {
  const isSimple = ts.isReturnStatement(statement) || ts.isExpressionStatement(statement);
  if (!isSimple || !statement.expression) return false;
  const mayBranch = (node: ts.Node): node is ts.Expression =>
    ts.isConditionalExpression(node) ||
    ts.isOptionalChain(node) ||
    (ts.isBinaryExpression(node) && node.operatorToken.kind !== ts.SyntaxKind.EqualsToken);
  return !descendants(statement, mayBranch).length && !unwrapAwaited(statement.expression).forEachChild(hasEffects);
}

export function releaseOnFailure(file: LintedFile, local: Local, { how }: Leak): Repair<'releaseInCatch'> | undefined {
  const { form, node, name, block, first, life } = local;
  const ends = isTransaction(life.resource) ? [...life.partings, ...life.releases] : life.partings;
  const isFailure = how === 'throw' || how === 'await' || how === 'call';
  if (!isFailure || !ends.length || life.isUnsettled || form === 'inline' || form === 'dropped') return undefined;
  const index = Math.min(...[...ends, ...life.releases].map((each) => indexIn(block, each)));
  const parting = block.statements[index];
  if (!parting || isTooLong(local, index) || !partsAtOnce(parting)) return undefined;
  // A constructor that fails later on still loses what it has put in a field.
  if (ts.isConstructorDeclaration(block.parent) && parting !== block.statements.at(-1)) return undefined;
  if (life.holders.some((each) => each.isReassigned || each.isAssignedByClosure)) return undefined;
  // Inside a `try` with a `catch` any call counts as failing, which would leak what is acquired there.
  const acquires = (statement: ts.Statement): boolean =>
    descendants(statement, isCall).some((call) => file.project.contracts.resources.at(call));
  if (block.statements.slice(first, index).some((each) => mayJump(each) || acquires(each))) return undefined;

  const patch = new Patch(file, node);
  const release = writeReleaseOf(file, patch, local);
  const error = name === 'error' ? 'cause' : 'error';
  const last = ts.isReturnStatement(parting) && !hasEffects(parting) ? index : index - 1;
  const isWrapped =
    release !== undefined &&
    wrapInTry(patch, local, last, [`} catch (${error}) {`, `\t${release}`, `\tthrow ${error};`, '}']);
  return isWrapped ? patch.offer('releaseInCatch') : undefined;
}
