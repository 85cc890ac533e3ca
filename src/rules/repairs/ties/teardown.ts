// The method that should end what an object starts: the class's own, or one to write.
import { follows } from '../../../contracts/conventions.js';
import { frameworkHooksOf, isHook, teardownNamesOf } from '../../../contracts/teardowns.js';
import { implementationOf } from '../../../utils/functions.js';
import { hasModifier, isStatic } from '../../../utils/syntax.js';
import { ts } from '../../../utils/typescript.js';
import { isImplemented } from '../../support/hooks.js';
import type { LintedFile } from '../../support/run.js';
import { isJavaScript } from '../layout.js';
import { nested, type Lines } from '../patch.js';

export interface Teardown {
  readonly name: string;
  /** Missing if the class does not write it. */
  readonly code: ts.FunctionLikeDeclaration | undefined;
}

/** Whether an object is done for after a method of this name, unlike one that is only closed, stopped or detached. */
export function isFinal(name: string): boolean {
  return follows('disposes', name) || /destroy|unload|shutdown|terminate/i.test(name);
}

/** Whether a framework calls a method of this name to set an instance up, even one that lacks the hook for its end. */
export function isSetUpHook(
  { project: { contracts } }: LintedFile,
  type: ts.ClassLikeDeclaration,
  name: string,
): boolean {
  const ends = frameworkHooksOf(contracts, type);
  const isOtherHook = ends.length > 0 && !ends.includes(name) && contracts.models.index.hooks.has(name);
  return isHook(contracts, type, 'setUp', name) || (isOtherHook && !isHook(contracts, type, 'teardown', name));
}

/** A framework's hook comes first, then a method that ends the object for good, then one that only stops it. */
export function teardownOf(
  { project: { contracts } }: LintedFile,
  type: ts.ClassLikeDeclaration,
): Teardown | undefined {
  const hooks = frameworkHooksOf(contracts, type);
  const names = hooks.length ? hooks : teardownNamesOf(contracts, type);
  const teardowns = names.map((name) => {
    const members = type.members.filter((each) => !isStatic(each) && contracts.symbols.memberName(each) === name);
    return { name, code: members.map(implementationOf).find((each) => each !== undefined) };
  });
  const rank = ({ name, code }: Teardown): number =>
    (isFinal(name) ? 0 : follows('stops', name) ? 4 : 2) + (code ? 0 : 1);
  return teardowns.sort((a, b) => rank(a) - rank(b))[0];
}

/** A new method of this name, which also calls the one that it overrides. */
export function writeTeardown(
  file: LintedFile,
  type: ts.ClassLikeDeclaration,
  name: string,
  lines: Lines,
): Lines | undefined {
  const { symbols, types } = file.project.contracts;
  if (type.members.some((each) => symbols.memberName(each) === name)) return undefined;
  const [base, overload] = symbols.inherited(type, name, ts.SyntaxKind.ExtendsKeyword);
  const head = `${base && !isJavaScript(type) ? 'override ' : ''}${name}() {`;
  if (!base || (ts.isMethodSignature(base) && !isImplemented(base))) return [head, ...nested(lines), '}'];
  if (overload || !ts.isMethodDeclaration(base) || base.parameters.length || !isImplemented(base)) return undefined;
  const result = types.at(base).getCallSignatures()[0]?.getReturnType();
  if (!result || hasModifier(base, ts.SyntaxKind.AbstractKeyword)) return undefined;
  const call = `super${name.startsWith('[') ? '' : '.'}${name}();`;
  const access = hasModifier(base, ts.SyntaxKind.ProtectedKeyword) ? 'protected ' : '';
  return [access + head, ...nested([...lines, result.flags & ts.TypeFlags.Void ? call : `return ${call}`]), '}'];
}
