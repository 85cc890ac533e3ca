// Resolves names to their declarations by syntax alone, which is much cheaper than asking the checker.
import { hasBody, type Routine } from '../utils/functions.js';
import { memoize } from '../utils/memo.js';
import { isNamedBinding } from '../utils/syntax.js';
import { ts } from '../utils/typescript.js';

type Names = Map<string, ts.Identifier>;

const SCOPES = new Set([
  ts.SyntaxKind.SourceFile,
  ts.SyntaxKind.ModuleBlock,
  ts.SyntaxKind.Block,
  ts.SyntaxKind.CaseBlock,
  ts.SyntaxKind.CatchClause,
  ts.SyntaxKind.ForStatement,
  ts.SyntaxKind.ForInStatement,
  ts.SyntaxKind.ForOfStatement,
  ts.SyntaxKind.ArrowFunction,
  ts.SyntaxKind.FunctionExpression,
  ts.SyntaxKind.FunctionDeclaration,
  ts.SyntaxKind.MethodDeclaration,
  ts.SyntaxKind.Constructor,
  ts.SyntaxKind.GetAccessor,
  ts.SyntaxKind.SetAccessor,
  ts.SyntaxKind.ClassStaticBlockDeclaration,
]);

function declare(names: Names, name: ts.BindingName): void {
  if (!ts.isIdentifier(name)) {
    for (const element of name.elements) if (isNamedBinding(element)) declare(names, element.name);
  } else if (!names.has(name.text)) {
    names.set(name.text, name);
  }
}

export function isBlockScoped(list: ts.VariableDeclarationList): boolean {
  return (list.flags & ts.NodeFlags.BlockScoped) !== 0;
}

function declareLexical(names: Names, node: ts.Node): void {
  if (ts.isVariableStatement(node) || ts.isCaseOrDefaultClause(node)) {
    node.forEachChild((child) => {
      declareLexical(names, child);
    });
  } else if (ts.isVariableDeclarationList(node)) {
    if (isBlockScoped(node)) for (const { name } of node.declarations) declare(names, name);
  } else if (ts.isParameter(node) || ts.isVariableDeclaration(node)) {
    declare(names, node.name);
  } else if ((ts.isFunctionDeclaration(node) || ts.isClassDeclaration(node)) && node.name) {
    declare(names, node.name);
  }
}

function declareHoisted(names: Names, scope: ts.Node): void {
  scope.forEachChild((node) => {
    if (ts.isVariableDeclarationList(node)) {
      if (!isBlockScoped(node)) for (const { name } of node.declarations) declare(names, name);
    } else if (!ts.isExpression(node) && !ts.isFunctionLike(node) && !ts.isClassLike(node)) {
      declareHoisted(names, node);
    }
  });
}

function namesIn(scope: ts.Node): Names {
  const names: Names = new Map();
  scope.forEachChild((child) => {
    declareLexical(names, child);
  });
  if (ts.isSourceFile(scope) || ts.isClassStaticBlockDeclaration(scope) || hasBody(scope)) declareHoisted(names, scope);
  if (ts.isFunctionExpression(scope) && scope.name) declare(names, scope.name);
  return names;
}

export type Resolver = (identifier: ts.Identifier) => ts.Identifier | undefined;

/** A resolver gives the declared name that an identifier refers to, or nothing for an import or a global. */
export function createResolver(): Resolver {
  const cachedNamesIn = memoize(namesIn);
  return (identifier) => {
    if (ts.isPropertyAccessExpression(identifier.parent) && identifier.parent.name === identifier) return undefined;
    for (let scope = identifier.parent as ts.Node | undefined; scope; scope = scope.parent) {
      const declared = SCOPES.has(scope.kind) ? cachedNamesIn(scope).get(identifier.text) : undefined;
      if (declared) return declared;
    }
    return undefined;
  };
}

/** The routine whose local variable a declared name is. A module-level name has none: it outlives them all. */
export function ownerOf(name: ts.Identifier): Routine | undefined {
  const { parent } = name;
  const start = ts.isFunctionDeclaration(parent) || ts.isClassDeclaration(parent) ? parent.parent : parent;
  let isInBlock = false;
  for (let node = start; ; node = node.parent) {
    if (ts.isConstructorDeclaration(node)) return node.parent;
    if (hasBody(node) || ts.isClassStaticBlockDeclaration(node)) return node;
    if (ts.isSourceFile(node)) return isInBlock ? node : undefined;
    if (ts.isModuleBlock(node) && !isInBlock) return undefined;
    isInBlock ||= SCOPES.has(node.kind);
  }
}
