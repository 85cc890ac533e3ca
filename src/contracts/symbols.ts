import { memoize } from '../utils/memo.js';
import { keyOfName } from '../utils/syntax.js';
import { ts } from '../utils/typescript.js';
import { ASYNC_DISPOSE, DISPOSE } from './conventions.js';

/** How the checker spells a property that a well-known symbol names. */
const WELL_KNOWN = /^\W*_*@(dispose|asyncDispose)(@\d+)?$/;

export function wellKnownName(escapedName: string): string | undefined {
  const name = WELL_KNOWN.exec(escapedName)?.[1];
  if (name === undefined) return undefined;
  return name === 'dispose' ? DISPOSE : ASYNC_DISPOSE;
}

export function declarationsOf(symbol: ts.Symbol | undefined): readonly ts.Declaration[] {
  return symbol?.declarations ?? [];
}

/** Looks up symbols, and what types inherit from. */
export class Symbols {
  readonly #checker: ts.TypeChecker;

  constructor(checker: ts.TypeChecker) {
    this.#checker = checker;
  }

  /** What a name refers to, past any imports and re-exports. */
  at(node: ts.Node): ts.Symbol | undefined {
    const symbol = this.#checker.getSymbolAtLocation(ts.isPropertyAccessExpression(node) ? node.name : node);
    return symbol && symbol.flags & ts.SymbolFlags.Alias ? this.#checker.getAliasedSymbol(symbol) : symbol;
  }

  /** The property that a name in an object pattern is read from. */
  destructuredInto(name: ts.Node): ts.Symbol | undefined {
    const element = name.parent;
    if (!ts.isBindingElement(element) || element.name !== name || !ts.isObjectBindingPattern(element.parent))
      return undefined;
    const key = keyOfName(element.propertyName ?? (name as ts.Identifier));
    return this.membersOf(this.#checker.getTypeAtLocation(element.parent)).get(key);
  }

  /** The key that an expression in brackets names, if it is a dispose symbol under any name. */
  disposeKeyAt(expression: ts.Expression): string | undefined {
    const type = this.#checker.getTypeAtLocation(expression);
    const name = type.flags & ts.TypeFlags.UniqueESSymbol ? type.getSymbol()?.name : undefined;
    return name === undefined ? undefined : wellKnownName(`@${name}`);
  }

  memberName({ name }: ts.ClassElement): string | undefined {
    if (!name) return undefined;
    return (ts.isComputedPropertyName(name) ? this.disposeKeyAt(name.expression) : undefined) ?? keyOfName(name);
  }

  /** A type's properties, by the names that `keyOfAccess` gives. */
  readonly membersOf = memoize((type: ts.Type): ReadonlyMap<string, ts.Symbol> => {
    const properties = this.#checker.getPropertiesOfType(type);
    return new Map(properties.map((each) => [wellKnownName(each.escapedName as string) ?? each.name, each]));
  });

  instanceTypeOf(declaration: ts.ClassLikeDeclaration): ts.Type {
    const type = this.#checker.getTypeAtLocation(declaration);
    const symbol = type.getSymbol();
    return symbol && ts.isClassExpression(declaration) ? this.#checker.getDeclaredTypeOfSymbol(symbol) : type;
  }

  /** The symbols that name a type, and those of all that it extends or implements, nearest first. */
  lineageOf(type: ts.Type): readonly ts.Symbol[] {
    return [...new Set(namesOf(type).flatMap(this.lineageOfSymbol))];
  }

  readonly lineageOfSymbol = memoize((symbol: ts.Symbol): readonly ts.Symbol[] => {
    const lineage = new Set([symbol]);
    for (const each of lineage) for (const parent of this.#parentsOf(each)) lineage.add(parent);
    return [...lineage];
  });

  /** The types that a class or interface declaration names after `extends` or `implements`. */
  heritageOf(declaration: ts.Node, token?: ts.SyntaxKind): readonly ts.Type[] {
    if (!ts.isClassLike(declaration) && !ts.isInterfaceDeclaration(declaration)) return [];
    const clauses = declaration.heritageClauses?.filter((clause) => token === undefined || clause.token === token);
    return clauses?.flatMap(({ types }) => types.map((type) => this.#checker.getTypeAtLocation(type))) ?? [];
  }

  /** The declarations of a class's member in its bases and interfaces. */
  inherited(type: ts.ClassLikeDeclaration, name: string, token?: ts.SyntaxKind): readonly ts.Declaration[] {
    return this.heritageOf(type, token).flatMap((base) => declarationsOf(this.membersOf(base).get(name)));
  }

  readonly #parentsOf = memoize((symbol: ts.Symbol): readonly ts.Symbol[] => {
    return declarationsOf(symbol).flatMap((declaration) => this.heritageOf(declaration).flatMap(namesOf));
  });
}

function namesOf(type: ts.Type): ts.Symbol[] {
  const own = [type.aliasSymbol, type.getSymbol()].filter((symbol) => symbol !== undefined);
  return type.isIntersection() ? [...own, ...type.types.flatMap(namesOf)] : own;
}
