import type { Finding } from '../../analysis/core/findings.js';
import { canAwait } from '../../utils/functions.js';
import { isAccess, outermost } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Repair } from '../support/create-rule.js';
import type { LintedFile } from '../support/run.js';
import { Patch } from './patch.js';

/** The returned or dropped promise that stands for the work, with any `then` and `catch` on it. */
function promiseOf(work: ts.Node): ts.Expression | undefined {
  if (ts.isReturnStatement(work)) return work.expression;
  const value = outermost(work);
  const { parent } = value;
  if (isAccess(parent) && ts.isCallExpression(parent.parent) && parent.parent.expression === parent) {
    return promiseOf(parent.parent);
  }
  return ts.isReturnStatement(parent) || ts.isExpressionStatement(parent) ? parent.expression : undefined;
}

/** The code whose failure still leads to a release: the block of a `using`, or what a `finally` follows. */
function protectedBy(release: ts.Node): ts.TextRange | undefined {
  if (ts.isVariableDeclaration(release)) return { pos: release.end, end: release.parent.parent.parent.end };
  const block = ts.findAncestor(release, (each) => {
    if (ts.isFunctionLike(each) || ts.isSourceFile(each)) return 'quit';
    return ts.isTryStatement(each.parent) && each.parent.finallyBlock === each;
  });
  return block && { pos: block.parent.pos, end: block.pos };
}

/** Only where a rejection cannot skip the release, since that would trade one fault for a leak. */
export function addAwait(
  file: LintedFile,
  { at, other }: Pick<Finding, 'at' | 'other'>,
): Repair<'addAwait'> | undefined {
  const { types } = file.project.contracts;
  const [promise, range] = [promiseOf(at), protectedBy(other)];
  if (!promise || !range || promise.pos < range.pos || promise.end > range.end) return undefined;
  if (!canAwait(promise) || !types.isPromise(types.at(promise))) return undefined;
  const patch = new Patch(file, at);
  if (ts.isLeftHandSideExpression(promise)) patch.insert(promise.getStart(), 'await ');
  else patch.insert(promise.getStart(), 'await (').insert(promise.end, ')');
  return patch.offer('addAwait');
}
