import type { FieldLeak } from '../../analysis/core/findings.js';
import { implementationOf } from '../../utils/functions.js';
import { descendants, fieldOf, hasEffects, isAccess, isAsync, isSuper } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Repair } from '../support/create-rule.js';
import type { LintedFile } from '../support/run.js';
import { effectOf, fieldFor, lossesOf, usersOf, writeFieldRelease, type Field } from './field.js';
import { Patch, type Lines } from './patch.js';
import { addReleasesBeforeLosses } from './release-first.js';

/** Releases after the last use of the field, but before it is emptied, the base is torn down or the method returns. */
function addToBody(file: LintedFile, patch: Patch, field: Field, body: ts.Block, lines: Lines): boolean {
  const { symbols } = file.project.contracts;
  const users = new Map(usersOf(field).map((member) => [symbols.memberName(member), member]));
  const teardown = ts.findAncestor(body, ts.isClassElement);
  const effect = teardown && effectOf(file, teardown, field);
  const touches = (statement: ts.Statement): boolean =>
    descendants(statement, isAccess).some((access) => {
      const name = fieldOf(access);
      return name !== undefined && (name === field.name || users.has(name));
    });
  const touching = body.statements.filter(touches);
  const last = touching.at(-1);
  // A helper that empties the field has been given a release of its own.
  if (effect?.loss && lossesOf(file, field).includes(effect.loss)) return true;
  if (effect?.isReplaced) {
    // With more than one statement on the field, it is not plain which of them empties it.
    const isEmptiedOnly = touching.length === 1 && (!effect.use || field.holds !== 'one');
    if (!last || !isEmptiedOnly) return false;
    patch.addAbove(last, lines);
    return true;
  }
  const ends = (statement: ts.Statement): boolean =>
    ts.isReturnStatement(statement) || descendants(statement, isAccess).some(({ expression }) => isSuper(expression));
  const final = body.statements.at(-1);
  if (!final || !ends(final)) patch.append(body, lines);
  else if (final === last && hasEffects(final)) return false;
  else patch.addAbove(final, lines);
  return true;
}

/** The code of the teardown that forgets the field, unless the class has none or only inherits one. */
export function ownTeardownOf({ kind, at, other }: FieldLeak): ts.FunctionLikeDeclaration | undefined {
  return kind === 'forgotten-field' && other !== at ? implementationOf(other.parent) : undefined;
}

export function releaseInTeardown(file: LintedFile, finding: FieldLeak): Repair<'releaseInTeardown'> | undefined {
  const [field, code] = [fieldFor(file, finding), ownTeardownOf(finding)];
  const patch = new Patch(file, finding.at);
  if (!field || !code?.body || !ts.isBlock(code.body) || !addReleasesBeforeLosses(file, patch, field)) return undefined;
  const lines = writeFieldRelease(file, patch, field, isAsync(code));
  return lines && addToBody(file, patch, field, code.body, lines) ? patch.offer('releaseInTeardown') : undefined;
}
