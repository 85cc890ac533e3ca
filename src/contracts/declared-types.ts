// Finds the type of an expression from declarations alone. Asking the checker makes it
// narrow the value, which walks back through the function, and check the arguments of every call on the way.
import { argumentAround, classOfThis, parametersOf, thoseThatFit } from '../utils/functions.js';
import { memoize } from '../utils/memo.js';
import { isAccess, isCall, isClosure, isThis, keyOfAccess, type Call } from '../utils/syntax.js';
import { ts } from '../utils/typescript.js';
import type { Symbols } from './symbols.js';
import type { Types } from './types.js';

const VAGUE = ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.Union | ts.TypeFlags.Instantiable;

interface Services {
  readonly checker: ts.TypeChecker;
  readonly symbols: Symbols;
  readonly types: Types;
  /** Infers the result of a call in a way that a long chain of factories cannot overflow. */
  readonly prepareResultOf: (call: Call) => void;
}

/** Every private method gives `undefined` where declarations leave doubt, and the checker then decides. */
export class DeclaredTypes {
  readonly #services: Services;
  readonly #ofSymbols = new Map<ts.Symbol, ts.Type | undefined>();

  constructor(services: Services) {
    this.#services = services;
  }

  /** The type arguments may be missing. A promise is all type argument, so the checker gives its type. */
  typeAt(node: ts.Node): ts.Type {
    const { checker, types } = this.#services;
    const type = this.#of(node);
    if (!type || types.isPromise(type)) return types.at(node);
    const { parent } = node;
    const isNarrowed = isAccess(parent) && !checker.getPropertyOfType(type, keyOfAccess(parent));
    return isNarrowed ? types.at(node) : type;
  }

  /** The property of this name that an access reads, or that a name in a pattern takes. */
  propertyAt(node: ts.Node, name: string): ts.Symbol | undefined {
    const { checker, types } = this.#services;
    if (ts.isPropertyAccessExpression(node)) return node.name.text === name ? this.memberAt(node) : undefined;
    const pattern = ts.isBindingElement(node.parent) ? node.parent.parent : undefined;
    return pattern && checker.getPropertyOfType(types.at(pattern), name);
  }

  memberAt(access: ts.PropertyAccessExpression): ts.Symbol | undefined {
    const { checker, symbols } = this.#services;
    const { expression, name } = access;
    const holder = ts.isPrivateIdentifier(name) && isThis(expression) ? classOfThis(access) : undefined;
    const own = holder && this.#privateMembersOf(holder).get(name.text);
    const type = own ? undefined : this.#of(expression);
    const member = own ?? (type && checker.getPropertyOfType(type, name.text));
    return member && !(member.flags & ts.SymbolFlags.Alias) ? member : symbols.at(access);
  }

  #of(node: ts.Node): ts.Type | undefined {
    const { checker, symbols, types } = this.#services;
    if (isThis(node)) {
      const holder = classOfThis(node);
      return holder && this.#instanceTypeOf(holder);
    }
    if (ts.isIdentifier(node)) return this.#ofSymbol(symbols.at(node));
    if (ts.isPropertyAccessExpression(node)) return this.#ofSymbol(this.memberAt(node));
    if (ts.isNonNullExpression(node) || ts.isParenthesizedExpression(node)) return this.#of(node.expression);
    if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken)
      return this.#of(node.right);
    if (ts.isElementAccessExpression(node)) return this.#elementOf(node.expression);
    if (ts.isAsExpression(node) && !ts.isConstTypeReference(node.type)) return this.#definite(types.written(node.type));
    if (ts.isAwaitExpression(node)) {
      const promise = this.#of(node.expression);
      const settled = promise ? types.settled(promise) : [];
      return settled.length === 1 ? this.#definite(settled[0]) : undefined;
    }
    const signature = isCall(node) ? this.#signatureOf(node) : undefined;
    if (signature && isCall(node) && !signature.declaration?.type) this.#services.prepareResultOf(node);
    return signature && this.#definite(checker.getReturnTypeOfSignature(signature));
  }

  /** The one signature that a call can mean. It is not instantiated for the call. */
  readonly #signatureOf = memoize((call: Call): ts.Signature | undefined => {
    const type = this.#of(call.expression);
    const all = ts.isNewExpression(call) ? type?.getConstructSignatures() : type?.getCallSignatures();
    const [only, other] = thoseThatFit(all ?? [], call);
    return other ? undefined : only;
  });

  #ofSymbol(symbol: ts.Symbol | undefined): ts.Type | undefined {
    if (!symbol) return undefined;
    if (!this.#ofSymbols.has(symbol)) {
      // An initialiser may lead back to its own variable.
      this.#ofSymbols.set(symbol, undefined);
      const given = symbol.valueDeclaration && this.#givenTo(symbol.valueDeclaration);
      this.#ofSymbols.set(symbol, given ?? this.#definite(this.#services.checker.getTypeOfSymbol(symbol)));
    }
    return this.#ofSymbols.get(symbol);
  }

  /** The type of a variable that has none written. In JavaScript, one may be written in a comment. */
  #givenTo(declaration: ts.Declaration): ts.Type | undefined {
    if (declaration.flags & ts.NodeFlags.JavaScriptFile) return undefined;
    if (ts.isParameter(declaration)) return declaration.type ? undefined : this.#passedTo(declaration);
    if (ts.isPropertyDeclaration(declaration)) {
      const { type, initializer, parent } = declaration;
      return initializer && !type && !parent.typeParameters ? this.#of(initializer) : undefined;
    }
    if (!ts.isVariableDeclaration(declaration) || declaration.type) return undefined;
    const statement = declaration.parent.parent;
    if (ts.isForOfStatement(statement) && !statement.awaitModifier) return this.#elementOf(statement.expression);
    return declaration.initializer && this.#of(declaration.initializer);
  }

  /** What a call says that it passes to a parameter of its callback. */
  #passedTo(parameter: ts.ParameterDeclaration): ts.Type | undefined {
    const { parent } = parameter;
    const around = isClosure(parent) && !parameter.dotDotDotToken ? argumentAround(parent) : undefined;
    if (!around || around.property !== undefined) return undefined;
    const callback = this.#parameterOf(this.#signatureOf(around.call), around.position);
    const [only, other] = callback?.getCallSignatures() ?? [];
    return other ? undefined : this.#parameterOf(only, parametersOf(parent).indexOf(parameter));
  }

  #parameterOf(signature: ts.Signature | undefined, position: number): ts.Type | undefined {
    const parameter = signature?.parameters[position];
    const declaration = parameter?.valueDeclaration;
    const isPlain = !!declaration && ts.isParameter(declaration) && !declaration.dotDotDotToken;
    return isPlain ? this.#definite(this.#services.checker.getTypeOfSymbol(parameter)) : undefined;
  }

  #elementOf(array: ts.Expression): ts.Type | undefined {
    const { checker, types } = this.#services;
    const type = this.#of(array);
    return type && checker.isArrayType(type) ? this.#definite(types.elementOf(type)) : undefined;
  }

  #definite(declared: ts.Type | undefined): ts.Type | undefined {
    const { checker } = this.#services;
    const type = declared?.isUnion() ? checker.getNonNullableType(declared) : declared;
    return !type || type.flags & VAGUE ? undefined : checker.getApparentType(type);
  }

  readonly #instanceTypeOf = memoize((type: ts.ClassLikeDeclaration) => this.#services.symbols.instanceTypeOf(type));

  readonly #privateMembersOf = memoize(({ members }: ts.ClassLikeDeclaration) => {
    const names = members.flatMap(({ name }) => (name && ts.isPrivateIdentifier(name) ? [name] : []));
    return new Map(names.map((name) => [name.text, this.#services.symbols.at(name)]));
  });
}
