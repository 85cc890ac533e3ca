// What a call calls. The checker is the cost, so a call is resolved only where its overloads disagree.
import type { Behaviour } from '../libraries/model.js';
import { constructorOf, hasBody, implementationOf, thoseThatFit, type Routine } from '../utils/functions.js';
import { memoize } from '../utils/memo.js';
import { ANY } from '../utils/paths.js';
import { isSuper, lastName, unwrap, type Call } from '../utils/syntax.js';
import { ts } from '../utils/typescript.js';
import { behaviourAt } from './cases.js';
import { CALL } from './conventions.js';
import type { DeclaredTypes } from './declared-types.js';
import { NEW } from './model-index.js';
import type { Models } from './models.js';
import { hasPlainResult } from './plain-results.js';
import { declarationsOf, type Symbols } from './symbols.js';
import { tagsOf } from './tags.js';
import type { Types } from './types.js';

export interface Callee {
  /** The name that the call uses. */
  readonly name: string;
  /** Missing where the declaration says all that matters. */
  readonly signature: ts.Signature | undefined;
  /** Missing where the callee is `any`, unresolved or not callable. */
  readonly declaration: ts.SignatureDeclaration | undefined;
  /** The code that runs, if it is certain and in sight. */
  readonly body: Routine | undefined;
  readonly behaviour: Behaviour | undefined;
}

/** One callee for each overload. */
type Overloads = readonly Callee[];

interface Services {
  readonly checker: ts.TypeChecker;
  readonly symbols: Symbols;
  readonly types: Types;
  readonly declared: DeclaredTypes;
  readonly models: Models;
  readonly isAnnotated: (signature: ts.SignatureDeclaration) => boolean;
  readonly mayBeResource: (type: ts.Type) => boolean;
}

/** A method that is empty or only throws is there to be overridden. */
function isPlaceholder(method: ts.FunctionLikeDeclaration): boolean {
  const { body } = method;
  if (!ts.isMethodDeclaration(method) || !body || !ts.isBlock(body)) return false;
  return body.statements.every(ts.isThrowStatement);
}

function isReplaceable(declaration: ts.Declaration): boolean {
  return ts.isVariableDeclaration(declaration) && !(declaration.parent.flags & ts.NodeFlags.Const);
}

function bodyAmong(declarations: readonly ts.Declaration[]): Routine | undefined {
  const bodies = declarations
    .filter((each) => !isReplaceable(each) && !ts.isAccessor(each))
    .flatMap((each) => implementationOf(each) ?? []);
  const [only] = bodies;
  // The members of a union have declarations in several types, and overloads in one.
  const isOne = declarations.every(({ parent }) => parent === declarations[0]?.parent);
  return only && bodies.length === 1 && isOne && !isPlaceholder(only) ? only : undefined;
}

function isPlainFunction(node: ts.Node): node is ts.SignatureDeclaration {
  return (
    (ts.isMethodDeclaration(node) || ts.isMethodSignature(node) || ts.isFunctionDeclaration(node)) &&
    hasPlainResult(node)
  );
}

function constructedBy(declaration: ts.Declaration | undefined): Routine | undefined {
  const type = declaration && ts.isConstructorDeclaration(declaration) ? declaration.parent : undefined;
  return type && constructorOf(type) ? type : undefined;
}

export class Callees {
  readonly #services: Services;

  constructor(services: Services) {
    this.#services = services;
  }

  readonly of = memoize((call: Call): Callee => {
    const callee = this.#overloadFor(call);
    const { behaviour } = callee;
    return behaviour?.cases ? { ...callee, behaviour: behaviourAt(this.#services.types, behaviour, call) } : callee;
  });

  #overloadFor(call: Call): Callee {
    const fitting = thoseThatFit(this.#overloadsOf(call), call);
    const [first] = fitting;
    if (!first)
      return {
        name: this.nameOf(call),
        signature: undefined,
        declaration: undefined,
        body: undefined,
        behaviour: undefined,
      };
    if (fitting.every((each) => this.#agree(each, first))) return first;
    const resolved = this.#services.checker.getResolvedSignature(call)?.declaration;
    return fitting.find(({ declaration }) => declaration === resolved) ?? first;
  }

  /** The name that a call uses, which needs the checker only for a computed one. */
  nameOf(call: Call): string {
    const callee = unwrap(call.expression);
    const name = lastName(callee) ?? CALL;
    if (name !== ANY || !ts.isElementAccessExpression(callee)) return name;
    return this.#services.symbols.disposeKeyAt(callee.argumentExpression) ?? name;
  }

  #overloadsOf(call: Call): Overloads {
    const { symbols, types, declared } = this.#services;
    const callee = unwrap(call.expression);
    const isNew = ts.isNewExpression(call) || isSuper(callee);
    // A cast changes the type, and the symbol does not show that. One to `any` only hides what is called.
    if (
      (callee === call.expression || types.isAny(call.expression)) &&
      (ts.isIdentifier(callee) || ts.isPropertyAccessExpression(callee))
    ) {
      const symbol = ts.isIdentifier(callee) ? symbols.at(callee) : declared.memberAt(callee);
      return symbol ? (isNew ? this.#constructorsOf : this.#functionsOf)(symbol) : [];
    }
    const type = types.at(call.expression);
    const named = type.getSymbol();
    const declarations = hasBody(callee)
      ? [callee]
      : named && named.flags & ts.SymbolFlags.Method
        ? declarationsOf(named)
        : [];
    return this.#describe(this.nameOf(call), type, isNew, declarations);
  }

  readonly #functionsOf = memoize((symbol: ts.Symbol) => this.#describeSymbol(symbol, false));
  readonly #constructorsOf = memoize((symbol: ts.Symbol) => this.#describeSymbol(symbol, true));

  #describeSymbol(symbol: ts.Symbol, isNew: boolean): Overloads {
    const declarations = declarationsOf(symbol);
    const declared = ts.getNameOfDeclaration(declarations[0]);
    const name = declared && ts.isMemberName(declared) ? declared.text : symbol.name;
    const plain = isNew ? [] : declarations.filter(isPlainFunction);
    if (plain.length && plain.length === declarations.length) {
      const [body, behaviour] = [bodyAmong(plain), plain.map(this.#services.models.behaviourOf).find((each) => each)];
      return plain.map((declaration) => ({ name, signature: undefined, declaration, body, behaviour }));
    }
    const overloads = this.#describe(name, this.#services.checker.getTypeOfSymbol(symbol), isNew, declarations);
    const behaviour = isNew ? this.#services.models.memberOf(symbol, NEW, false) : undefined;
    return behaviour ? overloads.map((each) => ({ ...each, behaviour })) : overloads;
  }

  #describe(name: string, type: ts.Type, isNew: boolean, declarations: readonly ts.Declaration[]): Overloads {
    const { checker, models } = this.#services;
    const callable = type.isUnion() ? checker.getNonNullableType(type) : type;
    const signatures = isNew ? callable.getConstructSignatures() : callable.getCallSignatures();
    const named = isNew ? undefined : declarations.map(models.behaviourOf).find((each) => each);
    return signatures.map((signature) => {
      const found = signature.declaration;
      const declaration = found && !ts.isJSDocSignature(found) ? found : undefined;
      const body = isNew ? constructedBy(declaration) : bodyAmong(declarations);
      return {
        name,
        signature,
        declaration,
        body,
        behaviour: named ?? (declaration && models.behaviourOf(declaration)),
      };
    });
  }

  /** Whether it makes no difference which of two overloads a call means. */
  #agree(a: Callee, b: Callee): boolean {
    if (a === b) return true;
    if (a.behaviour !== b.behaviour || !a.declaration || !b.declaration) return false;
    const hasContract = (each: ts.SignatureDeclaration): boolean =>
      tagsOf(each).length > 0 || this.#services.isAnnotated(each);
    if (hasContract(a.declaration) || hasContract(b.declaration)) return false;
    return this.#kindOfResult(a) === this.#kindOfResult(b);
  }

  /** Overloads that differ only in which plain value they return are all one to the analysis. */
  readonly #kindOfResult = memoize(({ signature, declaration }: Callee): ts.Type | boolean | 'never' => {
    const { checker, types, mayBeResource } = this.#services;
    if (declaration?.type?.kind === ts.SyntaxKind.NeverKeyword) return 'never';
    if (!signature || (declaration && hasPlainResult(declaration))) return false;
    const type = checker.getReturnTypeOfSignature(signature);
    return types.settled(type).some(mayBeResource) ? type : types.isPromise(type);
  });
}
