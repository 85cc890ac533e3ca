import { hasBody } from '../utils/functions.js';
import { isAsync, isCall, unwrapAwaited, type Call } from '../utils/syntax.js';
import { ts } from '../utils/typescript.js';

/** Return types that rule out a resource and a promise, with no need to ask the checker. */
const PLAIN_TYPES = new Set([
  ts.SyntaxKind.VoidKeyword,
  ts.SyntaxKind.StringKeyword,
  ts.SyntaxKind.NumberKeyword,
  ts.SyntaxKind.BooleanKeyword,
  ts.SyntaxKind.AnyKeyword,
  ts.SyntaxKind.UnknownKeyword,
  ts.SyntaxKind.NeverKeyword,
  ts.SyntaxKind.UndefinedKeyword,
  ts.SyntaxKind.LiteralType,
  ts.SyntaxKind.TypePredicate,
]);

/** With no body in sight, what is looked up by a key's type, as in `TagMap[K]`, comes from elsewhere. */
function isPlain(type: ts.TypeNode, isInSight: boolean): boolean {
  if (ts.isUnionTypeNode(type)) return type.types.every((each) => isPlain(each, isInSight));
  return PLAIN_TYPES.has(type.kind) || (!isInSight && ts.isIndexedAccessTypeNode(type));
}

export function returnsValue(node: ts.Node): boolean | undefined {
  if (ts.isReturnStatement(node)) return node.expression !== undefined;
  return ts.isExpression(node) || ts.isFunctionLike(node) ? undefined : node.forEachChild(returnsValue);
}

/** Whether syntax alone shows that a function returns neither a resource nor a promise. */
export function hasPlainResult(declaration: ts.SignatureDeclaration): boolean {
  if (declaration.type) return isPlain(declaration.type, hasBody(declaration));
  if (!hasBody(declaration) || ts.isConstructorDeclaration(declaration) || declaration.asteriskToken) return false;
  return !isAsync(declaration) && ts.isBlock(declaration.body) && !returnsValue(declaration.body);
}

/** The call whose result a function ends by returning. */
export function tailCallOf(routine: ts.Node | undefined): Call | undefined {
  if (!routine || !hasBody(routine)) return undefined;
  const last = ts.isBlock(routine.body) ? routine.body.statements.at(-1) : undefined;
  const result = ts.isBlock(routine.body) ? last && ts.isReturnStatement(last) && last.expression : routine.body;
  const value = result ? unwrapAwaited(result) : undefined;
  return value && isCall(value) ? value : undefined;
}
