import type { FindingOf } from '../../analysis/core/findings.js';
import { implementationOf, needsArguments, parametersOf } from '../../utils/functions.js';
import { hasEffects, isAsync } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Repair } from '../support/create-rule.js';
import type { LintedFile } from '../support/run.js';
import { Patch } from './patch.js';

/** Calls the base's teardown last, since the override may still need what the base owns. */
export function callSuper(file: LintedFile, { at }: FindingOf<'skipped-super'>): Repair<'callSuper'> | undefined {
  const { symbols, types } = file.project.contracts;
  const member = at.parent as ts.ClassElement;
  const code = implementationOf(member);
  if (!code?.body || !ts.isBlock(code.body) || ts.isFunctionExpression(code)) return undefined;
  const owner = member.parent as ts.ClassLikeDeclaration;
  const [base] = symbols.inherited(owner, symbols.memberName(member) ?? '', ts.SyntaxKind.ExtendsKeyword);
  if (!base || !ts.isMethodDeclaration(base)) return undefined;
  const passed = parametersOf(code).slice(0, parametersOf(base).length);
  if (needsArguments(base, passed.length) || !passed.every(({ name }) => ts.isIdentifier(name))) return undefined;

  const result = types.at(base).getCallSignatures()[0]?.getReturnType();
  const wait = result && types.isPromise(result) ? (isAsync(code) ? 'await ' : 'void ') : '';
  const args = passed.map(({ name, dotDotDotToken }) => `${dotDotDotToken ? '...' : ''}${name.getText()}`);
  const key = ts.isIdentifier(at) ? `.${at.text}` : ts.isComputedPropertyName(at) ? at.getText() : `[${at.getText()}]`;
  const call = [`${wait}super${key}(${args.join(', ')});`];
  const patch = new Patch(file, at);
  const last = code.body.statements.at(-1);
  if (last && ts.isReturnStatement(last))
    return hasEffects(last) ? undefined : patch.addAbove(last, call).offer('callSuper');
  return last && ts.isThrowStatement(last) ? undefined : patch.append(code.body, call).offer('callSuper');
}
