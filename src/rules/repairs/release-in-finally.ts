import { isConfinedTo } from '../../analysis/verdicts/lives.js';
import { isTransaction } from '../../contracts/using.js';
import { descendants } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Repair } from '../support/create-rule.js';
import type { LintedFile } from '../support/run.js';
import { indentOf } from './layout.js';
import { extract, returnsGuardedWork, writeReleaseOf, type Local } from './local.js';
import { mentionsOf } from './names.js';
import { canDelay, oldReleasesOf, removeRelease, type OldRelease } from './old-releases.js';
import { Patch } from './patch.js';
import { closedEnd, indexIn, isTooLong, wrapInTry } from './try-block.js';

/** Whether one of the releases can stand for all: they say the same, and need no other variable. */
function areInterchangeable(releases: readonly OldRelease[], { name }: Local): boolean {
  const isOtherVariable = (each: ts.Identifier): boolean => each.text !== name && !ts.isPropertyAssignment(each.parent);
  const needsOthers = ({ call }: OldRelease): boolean =>
    call.arguments.some((argument) =>
      (ts.isIdentifier(argument) ? [argument] : descendants(argument, ts.isIdentifier)).some(isOtherVariable),
    );
  return new Set(releases.map(({ call }) => call.getText())).size <= 1 && !releases.some(needsOthers);
}

/** The index of the last statement that needs the value. One that nothing releases is kept to the end of its block. */
function lastNeed({ form, block, first, life }: Local): number {
  if (form !== 'inline' && !life.releases.length) return block.statements.length - 1;
  const mentions = life.holders.flatMap(({ name }) => mentionsOf(name, block).at(-1) ?? []);
  return Math.max(first, ...mentions.map((mention) => indexIn(block, mention)));
}

/** Makes the release that ends the run into the `finally` block, with its comments. */
function wrapAround(patch: Patch, local: Local, { statement }: OldRelease, last: number): boolean {
  if (!wrapInTry(patch, local, last - 1, ['} finally {'])) return false;
  patch.shift(statement, 1).addBelow(statement.end, ['}'], indentOf(statement));
  return true;
}

/** A run that is just one `try` with a `catch` needs no other around it. */
function addFinally(patch: Patch, local: Local, last: number, release: string): boolean {
  const closing = ['} finally {', `\t${release}`, '}'];
  const only = last === local.first ? local.block.statements[last] : undefined;
  if (!only || !ts.isTryStatement(only) || only.finallyBlock) return wrapInTry(patch, local, last, closing);
  patch.insert(only.end, ' finally {').addBelow(only.end, closing.slice(1), indentOf(only));
  return true;
}

export function releaseInFinally(file: LintedFile, local: Local): Repair<'releaseInFinally'> | undefined {
  const { form, node, block, life } = local;
  if (form === 'dropped' || isTransaction(life.resource) || !isConfinedTo(block, life)) return undefined;
  const needed = lastNeed(local);
  const releases = isTooLong(local, needed) ? undefined : oldReleasesOf(local);
  if (!releases || !areInterchangeable(releases, local)) return undefined;
  // Taking in the statements that use the run's variables reads better than declaring those earlier.
  const last = [closedEnd(local, needed), needed].find(
    (end) => !isTooLong(local, end) && releases.every((each) => canDelay(each, local, end)),
  );
  if (last === undefined || returnsGuardedWork(file, local, last)) return undefined;

  const patch = new Patch(file, node);
  if (form === 'inline') extract(patch, local, 'const');
  const final = releases.at(-1);
  const kept = final?.statement === block.statements[last] ? final : undefined;
  for (const release of releases) if (release !== kept) removeRelease(patch, release);
  if (kept) return wrapAround(patch, local, kept, last) ? patch.offer('releaseInFinally') : undefined;
  const written = final?.statement.getText();
  const release = written?.includes('\n') === false ? written : undefined;
  const line = release ?? (final && final.call.arguments.length > 0 ? undefined : writeReleaseOf(file, patch, local));
  return line !== undefined && addFinally(patch, local, last, line) ? patch.offer('releaseInFinally') : undefined;
}
