// Writes the statement that releases a value.
import { CALL, DISPOSE } from '../../contracts/conventions.js';
import type { Resource } from '../../contracts/resource.js';
import { declarationsOf } from '../../contracts/symbols.js';
import { needsArguments } from '../../utils/functions.js';
import { hasModifier, isCall, unwrap } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import { completionOf, releaserOf } from '../support/releases.js';
import type { LintedFile } from '../support/run.js';
import { importedName, importsOf, mentionsOf } from './names.js';
import type { Patch } from './patch.js';

export interface Releasable {
  /** The code that names the value. */
  readonly text: string;
  readonly type: ts.Type;
  readonly resource: Resource;
  /** The call that gave it. The function that releases a handle comes from the same place. */
  readonly acquisition: ts.Node | undefined;
  readonly canAwait: boolean;
  /** It may be missing, whatever its type says. */
  readonly mayBeUnset?: boolean;
}

function includes(type: ts.Type, flags: ts.TypeFlags): boolean {
  return (type.isUnion() ? type.types : [type]).some((each) => each.flags & flags);
}

/** The usual releasing method, or its synchronous twin where a promise could not be awaited. */
function methodFor({ resource, canAwait }: Releasable): string {
  const usual = releaserOf(resource);
  if (canAwait || !resource.isAsync(usual)) return usual;
  return [`${usual}Sync`, DISPOSE].find((name) => resource.releases.has(name)) ?? usual;
}

function isCallable({ project }: LintedFile, type: ts.Type, method: string): boolean {
  const { symbols, types } = project.contracts;
  const isOpen = (declaration: ts.Node): boolean =>
    !needsArguments(declaration) &&
    !hasModifier(declaration, ts.SyntaxKind.PrivateKeyword) &&
    !hasModifier(declaration, ts.SyntaxKind.ProtectedKeyword);
  const alternatives = types.settled(type);
  if (!alternatives.length) return false;
  return alternatives.every((each) =>
    method === CALL
      ? each.getCallSignatures().length > 0
      : declarationsOf(symbols.membersOf(types.generic(each)).get(method)).some(isOpen),
  );
}

/** How the file can name the function that releases a handle. It is imported if need be. */
function spellFunction(file: LintedFile, patch: Patch, name: string, acquisition: ts.Node): string | undefined {
  const { symbols, types } = file.project.contracts;
  const callee = isCall(acquisition) ? unwrap(acquisition.expression) : undefined;
  if (callee && ts.isPropertyAccessExpression(callee)) {
    const isBeside = ts.isIdentifier(callee.expression) && symbols.membersOf(types.at(callee.expression)).has(name);
    const isLocal = isBeside && file.project.lowering.resolve(callee.expression) !== undefined;
    // A variable from one member of a class means nothing in another.
    return isBeside && !(isLocal && ts.findAncestor(callee, ts.isClassLike))
      ? `${callee.expression.text}.${name}`
      : undefined;
  }
  if (!callee || !ts.isIdentifier(callee) || file.project.lowering.resolve(callee)) return undefined;
  const opener = importsOf(file.node).find((each) => each.name.text === callee.text);
  if (!opener) return name;
  const closer = opener.parent.elements.find((each) => importedName(each) === name);
  if (closer) return closer.name.text;
  const isCloser = (node: ts.Node): boolean => ts.isFunctionDeclaration(node) && node.name?.text === name;
  const isBeside = declarationsOf(symbols.at(callee)).some(({ parent }) => parent.forEachChild(isCloser));
  if (!isBeside || mentionsOf(name, file.node).length) return undefined;
  patch.insert(opener.end, `, ${name}`);
  return name;
}

/** The statement, or nothing if the release cannot be written here. */
export function writeRelease(file: LintedFile, patch: Patch, value: Releasable): string | undefined {
  const { text, type, resource, acquisition } = value;
  const isNullable = includes(type, ts.TypeFlags.Null);
  const isOptional = isNullable || value.mayBeUnset === true || includes(type, ts.TypeFlags.Undefined);
  if (file.project.contracts.types.isPromise(type)) return undefined;
  if (resource.releasedBy) {
    // A path is removed with options that only the user knows.
    const isPath = includes(type, ts.TypeFlags.StringLike);
    const callee = acquisition && !isPath ? spellFunction(file, patch, resource.releasedBy, acquisition) : undefined;
    const check = isOptional ? `if (${text} ${isNullable ? '!= null' : '!== undefined'}) ` : '';
    return callee && `${check}${callee}(${text});`;
  }
  const method = methodFor(value);
  if (!isCallable(file, type, method)) return undefined;
  const member = method === CALL ? '' : method;
  const dot = isOptional ? '?.' : /^[[]|^$/.test(member) ? '' : '.';
  const completion = completionOf(resource);
  const wait = completion || resource.isAsync(method) ? (value.canAwait ? 'await ' : 'void ') : '';
  return `${wait}${text}${dot}${member}()${completion};`;
}
