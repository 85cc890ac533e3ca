// What is stated about a call, by annotations and tags first and by models next.
import type { Behaviour, Callback, Effect, Source } from '../libraries/model.js';
import { hasBody, parameterAt, resultsOf } from '../utils/functions.js';
import { memoize } from '../utils/memo.js';
import { ANY, HERE, keysMeet, type Path } from '../utils/paths.js';
import { isThis, receiverOf, unwrap, type Call } from '../utils/syntax.js';
import { ts } from '../utils/typescript.js';
import type { Annotations } from './annotations.js';
import type { Callee, Callees } from './callees.js';
import { follows } from './conventions.js';
import type { DeclaredTypes } from './declared-types.js';
import { hasPlainResult, returnsValue, tailCallOf } from './plain-results.js';
import type { Types } from './types.js';
import type { Mode } from './written-types.js';

export interface StatedEffect {
  readonly effect: Effect;
  readonly isAnnotation: boolean;
  /** A model names this very place inside an argument. */
  readonly isListed?: boolean;
  /** The parameter only names a record that has an `Owned` member here. */
  readonly isImplied?: boolean;
}

const EFFECTS: Readonly<Record<Mode, Effect>> = {
  Owned: 'move',
  Borrowed: 'use',
  BorrowedMut: 'write',
  Shared: 'keep',
  Temporary: 'use',
};

function namesPosition(key: string | undefined, position: number, call: Call): boolean {
  return key === ANY || key === String(position) || (key === 'last' && position === (call.arguments?.length ?? 0) - 1);
}

function modelledEffect(
  { arguments: effects = {} }: Behaviour,
  call: Call,
  position: number,
  path: Path,
): StatedEffect {
  const entries = Object.entries(effects).map(([key, effect]) => ({ keys: key.split('.'), effect }));
  const mine = entries.filter(({ keys }) => namesPosition(keys[0], position, call));
  const vagueness = (keys: Path): number => keys.filter((key) => key === ANY).length;
  mine.sort((a, b) => vagueness(a.keys) - vagueness(b.keys));
  const isAt = (keys: Path): boolean =>
    keys.length === path.length + 1 && path.every((key, index) => keysMeet(keys[index + 1] ?? '', key));
  const whole = mine.find(({ keys }) => keys.length === 1)?.effect;
  // What a collection or wrapper takes in, it takes with its contents.
  const isDeep = whole === 'insert' || whole === 'adopt' || whole === 'keep' || whole === 'ignore';
  const listed = mine.find(({ keys }) => isAt(keys))?.effect;
  return { effect: listed ?? (isDeep ? whole : 'use'), isAnnotation: false, isListed: !!listed };
}

/** The name inside `T`, `T | undefined` or `Promise<T>`. */
function coreOf(type: ts.TypeNode | undefined): ts.TypeNode | undefined {
  if (type && ts.isUnionTypeNode(type)) return coreOf(type.types[0]);
  const isPromise = type && ts.isTypeReferenceNode(type) && /^(Promise|Awaited)/.test(type.typeName.getText());
  return isPromise ? coreOf(type.typeArguments?.[0]) : type;
}

interface Services {
  readonly checker: ts.TypeChecker;
  readonly callees: Callees;
  readonly annotations: Annotations;
  readonly types: Types;
  readonly declared: DeclaredTypes;
}

export class Calls {
  readonly #services: Services;
  readonly #inferred = new Set<Callee>();

  constructor(services: Services) {
    this.#services = services;
  }

  /** What a call does with what is at `path` inside its receiver or an argument. */
  effectOn(call: Call, source: Source, path: Path): StatedEffect | undefined {
    const { annotations, callees } = this.#services;
    const mode = annotations.ofArgument(call, source, path);
    const outer = path.length ? annotations.ofArgument(call, source, HERE) : undefined;
    if (mode === 'Owned' && path.length && outer !== 'Owned')
      return {
        effect: EFFECTS[outer ?? mode],
        isAnnotation: true,
        isImplied: !outer && !annotations.ownsInside(call, source),
      };
    if (mode) return { effect: EFFECTS[mode], isAnnotation: true };
    if (outer) return { effect: outer === 'Owned' ? 'adopt' : EFFECTS[outer], isAnnotation: true };
    const { behaviour } = callees.of(call);
    if (!behaviour) return undefined;
    if (source !== 'this') return modelledEffect(behaviour, call, source, path);
    return behaviour.receiver && { effect: behaviour.receiver, isAnnotation: false };
  }

  /** The callback that an argument is, or has as a property. */
  callbackAt(call: Call, position: number, property?: string): Callback | undefined {
    const callbacks = Object.entries(this.#services.callees.of(call).behaviour?.callbacks ?? {});
    const isHere = ([first, second]: string[]): boolean => second === property && namesPosition(first, position, call);
    return callbacks.find(([key]) => isHere(key.split('.')))?.[1];
  }

  /** Whether a call gives a promise a callback for its rejection. */
  catchesRejection(call: Call): boolean {
    return !!call.arguments?.some((_, position) => this.callbackAt(call, position)?.when === 'rejected');
  }

  /** The declared type of a call's result, unless it plainly holds nothing. It is not instantiated for the call. */
  resultTypeOf(call: Call): ts.Type | undefined {
    return this.#resultType(this.#services.callees.of(call));
  }

  /** The declared type of the parameter that takes an argument. */
  parameterTypeAt(call: Call, position: number): ts.Type | undefined {
    const parameters = this.#services.callees.of(call).signature?.parameters ?? [];
    const parameter = parameters[position] ?? parameters.at(-1);
    return parameter && this.#services.checker.getTypeOfSymbol(parameter);
  }

  returnsPromise(call: Call): boolean {
    const type = this.resultTypeOf(call);
    return type !== undefined && this.#services.types.isPromise(type);
  }

  neverReturns(call: Call): boolean {
    const { declaration, body } = this.#services.callees.of(call);
    if (declaration?.type) return declaration.type.kind === ts.SyntaxKind.NeverKeyword;
    if (!body || !ts.isArrowFunction(body) || !ts.isBlock(body.body) || body.modifiers) return false;
    return body.body.statements.some(ts.isThrowStatement) && !returnsValue(body.body);
  }

  /** Whether the declared result is a type parameter, so that the value comes from elsewhere. */
  returnsTypeParameter(call: Call): boolean {
    const core = coreOf(this.#services.callees.of(call).declaration?.type);
    if (!core) return false;
    if (ts.isIndexedAccessTypeNode(core)) return true;
    return (this.#services.checker.getTypeFromTypeNode(core).flags & ts.TypeFlags.TypeParameter) !== 0;
  }

  /** Whether the result is declared as something or nothing, as that of a look-up is. */
  mayFindNothing(call: Call): boolean {
    const type = this.#services.callees.of(call).declaration?.type;
    return (
      !!type && ts.isUnionTypeNode(type) && type.types.some((each) => /^\(?(null|undefined)\)?$/.test(each.getText()))
    );
  }

  /** Whether a method returns its own receiver, by its signature or its body. */
  returnsItself(call: Call): boolean {
    const { callees, annotations } = this.#services;
    const { declaration, body } = callees.of(call);
    const results = body && hasBody(body) ? resultsOf(body) : [];
    const [whole] = annotations.ofCallResult(call);
    const type = whole && !whole.path.length ? whole.inner?.node : coreOf(declaration?.type);
    return type?.kind === ts.SyntaxKind.ThisType || (results.length > 0 && results.map(unwrap).every(isThis));
  }

  /** Whether the signature says that the call returns its receiver, or the argument at a position. */
  passesThrough(call: Call, source: Source): boolean {
    const { callees, types, declared } = this.#services;
    const { declaration } = callees.of(call);
    const result = coreOf(declaration?.type);
    if (source !== 'this') {
      const given = coreOf(parameterAt(declaration, source)?.type);
      return !!given && given.getText() === result?.getText() && this.returnsTypeParameter(call);
    }
    if (result?.kind === ts.SyntaxKind.ThisType) return true;
    const [receiver, type] = [receiverOf(call), this.resultTypeOf(call)];
    const symbol = type?.getSymbol();
    return (
      !!receiver && !!symbol && types.settled(declared.typeAt(receiver)).some((each) => each.getSymbol() === symbol)
    );
  }

  /** Whether the receiver has a collection of what the call returns, or a look-up for one. */
  isKeptByReceiver(call: Call): boolean {
    const { declared, types } = this.#services;
    const [receiver, result] = [receiverOf(call), this.resultTypeOf(call)];
    const made = result && types.settled(result)[0]?.getSymbol();
    return !!receiver && !!made && this.#kindsKeptBy(declared.typeAt(receiver)).has(made);
  }

  readonly #kindsKeptBy = memoize((holder: ts.Type): ReadonlySet<ts.Symbol | undefined> => {
    const { checker, types } = this.#services;
    const kept = checker.getPropertiesOfType(holder).flatMap((member) => {
      const type = checker.getTypeOfSymbol(member);
      const lookUps = follows('looksUp', member.name) ? type.getCallSignatures() : [];
      const found = lookUps.map((each) => checker.getReturnTypeOfSignature(each)).filter((each) => each.isUnion());
      return [...found, types.elementOf(type) ?? []].flat();
    });
    return new Set(kept.map((each) => types.settled(each)[0]?.getSymbol()));
  });

  /**
   * The checker infers `return next()` by recursion, which a long chain of such functions overflows.
   * Asked from the far end, each step finds the next one known.
   */
  #inferFromEnd(first: Callee): void {
    const { callees, checker } = this.#services;
    const chain: ts.Signature[] = [];
    for (let callee: Callee | undefined = first; callee?.signature && !this.#inferred.has(callee);) {
      this.#inferred.add(callee);
      chain.push(callee.signature);
      const call: Call | undefined = callee.declaration?.type ? undefined : tailCallOf(callee.body);
      callee = call && ts.isIdentifier(call.expression) ? callees.of(call) : undefined;
    }
    for (const signature of chain.reverse()) checker.getReturnTypeOfSignature(signature);
  }

  readonly #resultType = memoize((callee: Callee): ts.Type | undefined => {
    const { signature, declaration } = callee;
    if (!signature || (declaration && hasPlainResult(declaration))) return undefined;
    this.#inferFromEnd(callee);
    return this.#services.checker.getReturnTypeOfSignature(signature);
  });
}

/** Where a callback's result goes inside that of its call. */
export function destinationOf({ result }: Callback): Path | undefined {
  return result === 'element' ? [ANY] : result && HERE;
}
