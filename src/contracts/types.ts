// Plain questions about types.
import { needsArguments } from '../utils/functions.js';
import { memoize } from '../utils/memo.js';
import { unwrap } from '../utils/syntax.js';
import { ts } from '../utils/typescript.js';

const Flags = ts.TypeFlags;

const NULLISH = Flags.Null | Flags.Undefined | Flags.Void | Flags.Never;
const OBJECT = Flags.Object | Flags.Intersection;

function alternativesOf(type: ts.Type): readonly ts.Type[] {
  return type.isUnion() ? type.types : [type];
}

export class Types {
  readonly #checker: ts.TypeChecker;

  constructor(checker: ts.TypeChecker) {
    this.#checker = checker;
  }

  readonly at = memoize((node: ts.Node): ts.Type => this.#checker.getTypeAtLocation(node));

  /** The types that a value can have once any promise has settled, without `null` and its like. */
  readonly settled = memoize((type: ts.Type): readonly ts.Type[] => {
    return this.#present(type).flatMap((each) => {
      if (!this.#isThenable(each)) return [each];
      const isBuiltIn = each.getSymbol()?.name === 'Promise';
      const value = isBuiltIn
        ? this.#checker.getTypeArguments(each as ts.TypeReference)[0]
        : this.#checker.getAwaitedType(each);
      return value ? this.#present(value) : [];
    });
  });

  isPromise(type: ts.Type): boolean {
    return this.#present(type).some((each) => this.#isThenable(each));
  }

  mayBePromise(node: ts.Node): boolean {
    const type = this.at(node);
    return (type.flags & (Flags.Any | Flags.Unknown | Flags.Instantiable)) !== 0 || this.isPromise(type);
  }

  isObject(type: ts.Type): boolean {
    return (type.flags & OBJECT) !== 0;
  }

  /** False for primitives, which are copied, and for `any`, which tells nothing. */
  mayHoldObject(node: ts.Node): boolean {
    return this.#present(this.at(node)).some((type) => this.isObject(type) || type.flags & Flags.NonPrimitive);
  }

  mayHave(node: ts.Node, property: string): boolean {
    return (
      this.isAny(node) || this.#present(this.at(node)).some((type) => this.#checker.getPropertyOfType(type, property))
    );
  }

  isAlwaysObject(node: ts.Node): boolean {
    if (ts.isNewExpression(node) || ts.isObjectLiteralExpression(node) || ts.isArrayLiteralExpression(node))
      return true;
    return alternativesOf(this.at(node)).every((type) => this.isObject(type));
  }

  /** The constants that a value can be, if its type lists them. */
  constantsAt(node: ts.Node): readonly (string | number)[] | undefined {
    const all = this.#present(this.at(node)).map((type) =>
      type.isStringLiteral() || type.isNumberLiteral() ? type.value : undefined,
    );
    return all.length && all.every((each) => each !== undefined) ? all : undefined;
  }

  /** The alternatives of a union that have something under a key. For any other type there is nothing to tell apart. */
  armsWith(node: ts.Node, key: string): readonly ts.Type[] | undefined {
    const arms = this.#present(this.at(node));
    const has = (arm: ts.Type): boolean => this.valuesOf(arm, key).some((each) => !(each.flags & NULLISH));
    return arms.length > 1 ? arms.filter(has) : undefined;
  }

  /** The alternatives of a property's type, if there is such a property. */
  valuesOf(type: ts.Type, key: string): readonly ts.Type[] {
    const property = this.#checker.getPropertyOfType(type, key);
    return property ? alternativesOf(this.#checker.getTypeOfSymbol(property)) : [];
  }

  /** Whether every value of a type is truthy, or none is. */
  truthOf(type: ts.Type): boolean | undefined {
    if (type.flags & Flags.BooleanLiteral) return this.#checker.typeToString(type) === 'true';
    if (type.isStringLiteral() || type.isNumberLiteral()) return !!type.value;
    return this.isObject(type) ? true : this.isNullish(type) ? false : undefined;
  }

  isNullish(type: ts.Type): boolean {
    return (type.flags & NULLISH) !== 0;
  }

  isBoolean(node: ts.Node): boolean {
    return (this.at(node).flags & Flags.BooleanLike) !== 0;
  }

  /** Whether it is a function that needs no argument and gives nothing, as one that undoes something is. */
  isCommand(type: ts.Type): boolean {
    const [only, other] = this.settled(type).flatMap((each) => each.getCallSignatures());
    return !!only && !other && !needsArguments(only.declaration) && !this.settled(only.getReturnType()).length;
  }

  isNever(node: ts.Node): boolean {
    return (this.at(node).flags & Flags.Never) !== 0;
  }

  isAny(node: ts.Node): boolean {
    return (this.at(node).flags & Flags.Any) !== 0;
  }

  isCallable(type: ts.Type): boolean {
    return this.#present(type).some((each) => each.getCallSignatures().length > 0);
  }

  isFunction(node: ts.Node): boolean {
    return this.isCallable(this.at(node));
  }

  isArray(node: ts.Node): boolean {
    return this.#present(this.at(node)).some((type) => this.#checker.isArrayType(type));
  }

  /** Whether it makes its elements one by one, unlike a collection, which holds them. */
  isIterator(node: ts.Node): boolean {
    return this.settled(this.at(node)).some((type) => /Iterable|Iterator|Generator/.test(type.getSymbol()?.name ?? ''));
  }

  isBuffer(node: ts.Node): boolean {
    return this.#present(this.at(node)).some((type) => type.getSymbol()?.name === 'ArrayBuffer');
  }

  /** Whether iterating it gives `[key, value]` pairs of its contents. */
  isMap(node: ts.Node): boolean {
    return this.#present(this.at(node)).some((type) => /^(Readonly)?Map$/.test(type.getSymbol()?.name ?? ''));
  }

  isWeak(node: ts.Node): boolean {
    return this.#present(this.at(node)).some((type) => /^Weak(Map|Set)$/.test(type.getSymbol()?.name ?? ''));
  }

  /** The element type of an array or set, or the value type of a map. */
  elementOf(type: ts.Type): ts.Type | undefined {
    const [only] = this.#present(type);
    const isCollection = /^(Readonly)?(Array|Set|Map)$/.test(only?.getSymbol()?.name ?? '');
    return isCollection ? this.#checker.getTypeArguments(only as ts.TypeReference).at(-1) : undefined;
  }

  /** The members of a tuple, once any promise has settled. */
  tupleAt(node: ts.Node): readonly ts.Type[] {
    const [only] = this.settled(this.at(node));
    return only && this.#checker.isTupleType(only) ? this.#checker.getTypeArguments(only as ts.TypeReference) : [];
  }

  written(node: ts.Node): ts.Type {
    return ts.isTypeNode(node) ? this.#checker.getTypeFromTypeNode(node) : this.at(node);
  }

  /** Whether the cases of a `switch` cover every value of its subject. */
  readonly isExhaustive = memoize(({ expression, caseBlock }: ts.SwitchStatement): boolean => {
    const regular = (type: ts.Type): ts.Type => (type as Partial<ts.LiteralType>).regularType ?? type;
    const cases = caseBlock.clauses.filter(ts.isCaseClause);
    const covered = new Set(cases.map((clause) => regular(this.at(unwrap(clause.expression)))));
    const type = this.#constrained(this.at(expression));
    return alternativesOf(type).every((each) => each.flags & Flags.Unit && covered.has(regular(each)));
  });

  #constrained(type: ts.Type): ts.Type {
    return (type.flags & Flags.Instantiable ? this.#checker.getBaseConstraintOfType(type) : undefined) ?? type;
  }

  #present(type: ts.Type): readonly ts.Type[] {
    const alternatives = alternativesOf(type).flatMap((each) => alternativesOf(this.#constrained(each)));
    return alternatives.filter((each) => !(each.flags & (NULLISH | Flags.BooleanLiteral)));
  }

  #isThenable(type: ts.Type): boolean {
    if (!this.isObject(type)) return false;
    const symbol = type.getSymbol();
    if (symbol?.name === 'Promise') return true;
    return this.#checker.getPropertyOfType(this.generic(type), 'then') !== undefined;
  }

  /** A generic class or interface without its type arguments, whose members cost nothing more to look up. */
  generic(type: ts.Type): ts.Type {
    const isReference = type.flags & Flags.Object && (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Reference;
    return isReference ? (type as ts.TypeReference).target : type;
  }
}
