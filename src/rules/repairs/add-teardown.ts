import type { FieldLeak } from '../../analysis/core/findings.js';
import { teardownNamesOf } from '../../contracts/teardowns.js';
import { follows } from '../../contracts/conventions.js';
import { hasModifier } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Repair } from '../support/create-rule.js';
import { releaserOf } from '../support/releases.js';
import type { LintedFile } from '../support/run.js';
import { fieldFor, writeFieldRelease, type Field } from './field.js';
import { isJavaScript } from './layout.js';
import { mentionsOf } from './names.js';
import { nested, Patch, type Lines } from './patch.js';
import { addReleasesBeforeLosses } from './release-first.js';

/** An override of an inherited teardown, if that is a plain method which `super` can call. */
function writeOverride(file: LintedFile, patch: Patch, field: Field): Lines | undefined {
  const { contracts } = file.project;
  const names = teardownNamesOf(contracts, field.owner).filter((each) => !follows('stops', each));
  const name = names.find((each) => follows('disposes', each)) ?? names[0] ?? '';
  const [base, overload] = contracts.symbols.inherited(field.owner, name, ts.SyntaxKind.ExtendsKeyword);
  if (!base || overload || !ts.isMethodDeclaration(base)) return undefined;
  const result = contracts.types.at(base).getCallSignatures()[0]?.getReturnType();
  if (!result || base.parameters.length || hasModifier(base, ts.SyntaxKind.AbstractKeyword)) return undefined;
  const waits = contracts.types.isPromise(result);
  const release = writeFieldRelease(file, patch, field, waits);
  const call = `super${name.startsWith('[') ? '' : '.'}${name}();`;
  const modifiers = `${isJavaScript(file.node) ? '' : 'override '}${waits ? 'async ' : ''}`;
  const isVoid = !contracts.types.settled(result).length && !result.isUnion();
  const body = release && [...release, isVoid ? `${waits ? 'await ' : ''}${call}` : `return ${call}`];
  return body && [`${modifiers}${name}() {`, ...nested(body), '}'];
}

/** Whether the class makes a resource that may be left open only for as long as the class has no teardown. */
function hasOptionalField(file: LintedFile, { owner }: Field): boolean {
  return owner.members.filter(ts.isPropertyDeclaration).some(({ name: subject }) => {
    const resource = file.project.contracts.resources.at(subject);
    if (!resource || file.findings.some(({ at }) => at === subject)) return false;
    return !!fieldFor(file, { subject, resource, holds: 'one' })?.value.acquisition;
  });
}

/** A dispose method makes the class a resource, so the code that makes or extends it would have new duties. */
function writeDispose(file: LintedFile, patch: Patch, field: Field): Lines | undefined {
  const { symbols } = file.project.contracts;
  const { owner, value } = field;
  const isMadeHere =
    !owner.name ||
    mentionsOf(owner.name.text, file.node).some(
      ({ parent }) => ts.isNewExpression(parent) || ts.isExpressionWithTypeArguments(parent),
    );
  if (isMadeHere || symbols.membersOf(symbols.instanceTypeOf(owner)).has('dispose')) return undefined;
  if (hasOptionalField(file, field)) return undefined;
  const waits = value.resource.isAsync(releaserOf(value.resource));
  const release = writeFieldRelease(file, patch, field, waits);
  return release && [`${waits ? 'async ' : ''}dispose() {`, ...nested(release), '}'];
}

/** For a class that has no teardown of its own. */
export function addTeardown(file: LintedFile, finding: FieldLeak): Repair<'addTeardown'> | undefined {
  const field = fieldFor(file, finding);
  const patch = new Patch(file, finding.at);
  if (!field || !addReleasesBeforeLosses(file, patch, field)) return undefined;
  const method = (finding.kind === 'no-teardown' ? writeDispose : writeOverride)(file, patch, field);
  return method && patch.append(field.owner, ['', ...method]).offer('addTeardown');
}
