// Finds the member that a property access names from declared types alone. Asking the checker makes it
// narrow the object, which walks back through the function and types every call on the way.
import { classOfThis } from '../utils/functions.js';
import { memoize } from '../utils/memo.js';
import { isThis } from '../utils/syntax.js';
import { ts } from '../utils/typescript.js';
import type { Symbols } from './symbols.js';

const VAGUE = ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.Union | ts.TypeFlags.Instantiable;

export class DeclaredMembers {
  readonly #checker: ts.TypeChecker;
  readonly #symbols: Symbols;

  constructor(checker: ts.TypeChecker, symbols: Symbols) {
    this.#checker = checker;
    this.#symbols = symbols;
  }

  /** Narrowing is asked for only where the declared type is a union, or lacks the member. */
  at(access: ts.PropertyAccessExpression): ts.Symbol | undefined {
    const { expression, name } = access;
    const holder = ts.isPrivateIdentifier(name) && isThis(expression) ? classOfThis(access) : undefined;
    const own = holder && this.#privateMembersOf(holder).get(name.text);
    const type = own ? undefined : this.#typeOf(expression);
    const member = own ?? (type && this.#checker.getPropertyOfType(type, name.text));
    return member && !(member.flags & ts.SymbolFlags.Alias) ? member : this.#symbols.at(access);
  }

  #typeOf(expression: ts.Expression): ts.Type | undefined {
    if (isThis(expression)) {
      const holder = classOfThis(expression);
      return holder && this.#instanceTypeOf(holder);
    }
    if (ts.isNonNullExpression(expression)) return this.#typeOf(expression.expression);
    const symbol = ts.isPropertyAccessExpression(expression)
      ? this.at(expression)
      : ts.isIdentifier(expression)
        ? this.#symbols.at(expression)
        : undefined;
    return symbol && this.#definiteTypeOf(symbol);
  }

  readonly #definiteTypeOf = memoize((symbol: ts.Symbol): ts.Type | undefined => {
    const declared = this.#checker.getTypeOfSymbol(symbol);
    const type = declared.isUnion() ? this.#checker.getNonNullableType(declared) : declared;
    return type.flags & VAGUE ? undefined : this.#checker.getApparentType(type);
  });

  readonly #instanceTypeOf = memoize((type: ts.ClassLikeDeclaration) => this.#symbols.instanceTypeOf(type));

  readonly #privateMembersOf = memoize(({ members }: ts.ClassLikeDeclaration) => {
    const names = members.flatMap(({ name }) => (name && ts.isPrivateIdentifier(name) ? [name] : []));
    return new Map(names.map((name) => [name.text, this.#symbols.at(name)]));
  });
}
