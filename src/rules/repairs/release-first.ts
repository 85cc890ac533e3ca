// Releases a value just before the statement that would lose it.
import type { FieldLeak, Leak } from '../../analysis/core/findings.js';
import { canAwait } from '../../utils/functions.js';
import {
  descendants,
  hasEffects,
  isAccess,
  isAssignment,
  lastName,
  outermost,
  receiverOf,
} from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Repair } from '../support/create-rule.js';
import type { LintedFile } from '../support/run.js';
import { fieldFor, lossesOf, type Field } from './field.js';
import { writeReleaseOf, type Local } from './local.js';
import { Patch } from './patch.js';
import { writeRelease } from './write-release.js';

/** The statement of a block that consists of this expression alone. */
function statementOf(expression: ts.Node): ts.Statement | undefined {
  const { parent } = outermost(expression);
  return ts.isExpressionStatement(parent) && ts.isBlock(parent.parent) ? parent : undefined;
}

/** The statement `target = value`, if the new value is made without the old one. */
function overwriteOf(target: ts.Node): ts.Statement | undefined {
  const { parent } = target;
  if (!isAssignment(parent) || parent.operatorToken.kind !== ts.SyntaxKind.EqualsToken) return undefined;
  const name = lastName(parent.left);
  const mentions = descendants(parent, ts.isMemberName).filter(({ text }) => text === name);
  return mentions.length === 1 ? statementOf(parent) : undefined;
}

export function releaseVariableFirst(
  file: LintedFile,
  local: Local,
  { other }: Leak,
): Repair<'releaseFirst'> | undefined {
  const { overwrites, releases, holders, isUnsettled } = local.life;
  const statement = other.getText() === local.name ? overwriteOf(other) : undefined;
  const isOnlyLoss = overwrites.every((each) => each === other) && !releases.length && holders.length === 1;
  // In a nested loop the statement would also release the values that it has itself assigned.
  if (statement?.parent !== local.block || !isOnlyLoss || isUnsettled) return undefined;
  const patch = new Patch(file, other);
  const release = writeReleaseOf(file, patch, local);
  return release ? patch.addAbove(statement, [release]).offer('releaseFirst') : undefined;
}

/** The lookup of the entry that `map.delete(key)` or `map.set(key, value)` drops. */
function droppedBy(loss: ts.Node): string | undefined {
  if (!ts.isCallExpression(loss) || !['delete', 'set'].includes(lastName(loss.expression) ?? '')) return undefined;
  const [map, key] = [receiverOf(loss), loss.arguments[0]];
  const isRepeatable =
    key && (ts.isIdentifier(key) || ts.isLiteralExpression(key) || isAccess(key)) && !hasEffects(key);
  return map && isRepeatable ? `${map.getText()}.get(${key.getText()})` : undefined;
}

/** Adds the release of what a field loses at `loss`, and tells whether that could be done. */
function addReleaseBefore(file: LintedFile, patch: Patch, field: Field, loss: ts.Node): boolean {
  const isOne = field.holds === 'one';
  const text = isOne ? field.value.text : field.holds === 'values' ? droppedBy(loss) : undefined;
  const statement = isOne ? overwriteOf(loss) : statementOf(loss);
  if (!text || !statement) return false;
  const mayBeUnset = !isOne || field.value.mayBeUnset;
  const release = writeRelease(file, patch, { ...field.value, text, mayBeUnset, canAwait: canAwait(statement) });
  // The compiler does not narrow a lookup by an earlier one, which the check on a handle would need.
  if (!release || (!isOne && field.value.resource.releasedBy)) return false;
  patch.addAbove(statement, [release]);
  return true;
}

export function releaseFieldFirst(file: LintedFile, finding: FieldLeak): Repair<'releaseFirst'> | undefined {
  const field = fieldFor(file, finding);
  const patch = new Patch(file, finding.at);
  return field && addReleaseBefore(file, patch, field, finding.at) ? patch.offer('releaseFirst') : undefined;
}

/** Once teardown releases the field, each other method that overwrites it must release it too. */
export function addReleasesBeforeLosses(file: LintedFile, patch: Patch, field: Field): boolean {
  return lossesOf(file, field).every((loss) => addReleaseBefore(file, patch, field, loss));
}
