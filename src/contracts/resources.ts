// Which types are resources, and what releases them.
import type { TypeModel } from '../libraries/model.js';
import { SIGNALS } from '../libraries/names.js';
import { isExhaustion } from '../utils/budget.js';
import { Cell, Fixpoint } from '../utils/fixpoint.js';
import { needsArguments } from '../utils/functions.js';
import { memoize, remember } from '../utils/memo.js';
import { isThis, receiverOf, rootOf, type Call } from '../utils/syntax.js';
import { ts } from '../utils/typescript.js';
import type { Callees } from './callees.js';
import { ASYNC_DISPOSE, CALL, DISPOSE, follows, isReleaseName, TWINS } from './conventions.js';
import type { DeclaredTypes } from './declared-types.js';
import {
  codeOf,
  isOffered,
  isOnSelf,
  isRepeated,
  MethodBodies,
  releasesItself,
  type MemberTable,
} from './method-bodies.js';
import type { Models } from './models.js';
import type { Authority, Finality, Resource, Undoing } from './resource.js';
import { declarationsOf, type Symbols } from './symbols.js';
import { tagsOf, type Tag } from './tags.js';
import type { Types } from './types.js';

const DISPOSERS = ['dispose', DISPOSE, ASYNC_DISPOSE];

function isSignal(members: MemberTable): boolean {
  return SIGNALS.some((names) => names.every((name) => members.has(name)));
}

/** A type with more members than this is an object in its own right, not a way to return several things. */
const MAX_RECORD = 6;

interface Services {
  readonly program: ts.Program;
  readonly checker: ts.TypeChecker;
  readonly symbols: Symbols;
  readonly types: Types;
  readonly declared: DeclaredTypes;
  readonly models: Models;
  readonly callees: Callees;
}

export class Resources {
  readonly #services: Services;
  readonly #bodies: MethodBodies;
  readonly #fixpoint = new Fixpoint(isExhaustion);

  constructor(services: Services) {
    this.#services = services;
    this.#bodies = new MethodBodies(services.program, services.callees);
  }

  /** What a value of this type is, once any promise has settled. Every alternative must be a resource. */
  of(type: ts.Type): Resource | undefined {
    const { types } = this.#services;
    const all = types
      .settled(type)
      .map((each) => (types.isObject(each) ? this.#ofObject(types.generic(each)) : undefined));
    return all.includes(undefined) ? undefined : all[0];
  }

  at(node: ts.Node): Resource | undefined {
    return this.of(this.#services.declared.typeAt(node));
  }

  /** A quick test that reads no bodies. */
  mayBe(type: ts.Type): boolean {
    const { types, symbols } = this.#services;
    if (!types.isObject(type)) return false;
    const generic = types.generic(type);
    const members = symbols.membersOf(generic);
    const stated = this.#stated(generic)?.release;
    const disposes = (name: string): boolean => (stated ? !!codeOf(members.get(name)) : members.has(name));
    return !!stated?.length || DISPOSERS.some(disposes) || this.#closers(generic).length > 0;
  }

  /** Whether a value of this type is a list, a tuple or a small record with a resource in it. */
  readonly mayBeInside = memoize((type: ts.Type): boolean => {
    const { checker, types } = this.#services;
    const isRecord = (each: ts.Type): boolean => {
      const [declaration] = declarationsOf(each.getSymbol());
      return !!declaration && !ts.isClassLike(declaration) && !declaration.getSourceFile().isDeclarationFile;
    };
    const insideOf = (each: ts.Type): readonly ts.Type[] => {
      if (checker.isArrayType(each) || checker.isTupleType(each))
        return checker.getTypeArguments(each as ts.TypeReference);
      const members = isRecord(each) ? checker.getPropertiesOfType(each) : [];
      return members.length > MAX_RECORD ? [] : members.map((member) => checker.getTypeOfSymbol(member));
    };
    // A model may make a handle of an object that has no method to release it.
    if (types.settled(type).some((each) => this.#services.models.ofType(each).some(({ holds }) => holds))) return true;
    return types.settled(type).some(
      (each) =>
        types.isObject(each) &&
        insideOf(each)
          .flatMap(types.settled)
          .some((inner) => this.mayBe(inner)),
    );
  });

  #ofObject(type: ts.Type): Resource | undefined {
    return this.#declared(type) ?? (this.#closers(type).length ? this.#inferred(type) : undefined);
  }

  /** The methods that a type's tags of one kind name. */
  #tagged(type: ts.Type, kind: Tag['name']): string[] {
    const { symbols } = this.#services;
    const tags = symbols.lineageOf(type).flatMap(declarationsOf).flatMap(tagsOf);
    return tags.flatMap(({ name, subject }) => (name === kind && symbols.membersOf(type).has(subject) ? subject : []));
  }

  /** The releases that a tag or a model names, and on whose word. An empty list says that it is no resource. */
  readonly #stated = memoize((type: ts.Type): { release: readonly string[]; authority: Authority } | undefined => {
    const { models } = this.#services;
    const tagged = this.#tagged(type, 'resource');
    if (tagged.length) return { release: tagged, authority: 'stated' };
    const model = models.ofType(type).find(({ release }) => release);
    return model?.release && { release: model.release, authority: models.authorityOf(model) };
  });

  readonly #declared = memoize((type: ts.Type): Resource | undefined => {
    const members = this.#services.symbols.membersOf(type);
    const stated = this.#stated(type)?.release;
    const disposers = DISPOSERS.filter(
      (name) => this.#isMethod(members.get(name)) && isOffered(members.get(name)) && !this.#isDisowned(type, name),
    );
    // A model may name the methods of several versions, and the one to recommend must be in this one.
    const isMissing = (name: string): number => Number(!members.has(name));
    if (stated?.length)
      return this.#describe(type, [...stated.toSorted((a, b) => isMissing(a) - isMissing(b)), ...disposers]);
    // A subclass that writes its own dispose method has something to release, whatever its base has.
    const own = stated ? disposers.filter((name) => codeOf(members.get(name))) : disposers;
    if (!own.length) return undefined;
    const others = [...members.keys()].filter((name) => this.#alsoReleases(name, members, own));
    const first = own.includes('dispose') ? ['dispose'] : others.filter((name) => follows('closes', name));
    return this.#describe(type, [...first, ...own, ...others]);
  });

  /** Whether a model says that a dispose method does something other than release. */
  #isDisowned(type: ts.Type, method: string): boolean {
    const effects = this.#services.models.ofType(type).map(({ members }) => members?.[method]?.receiver);
    return (effects.find((each) => each) ?? 'release') !== 'release';
  }

  #isMethod(member: ts.Symbol | undefined): boolean {
    if (!member || member.flags & ts.SymbolFlags.Optional) return false;
    return !!(member.flags & ts.SymbolFlags.Method) || this.#signaturesOf(member).length > 0;
  }

  #signaturesOf(member: ts.Symbol | undefined): readonly ts.Signature[] {
    return member ? this.#services.checker.getTypeOfSymbol(member).getCallSignatures() : [];
  }

  /** `close()` and its like release too, unless their body or a twin that reopens says otherwise. */
  #alsoReleases(name: string, members: MemberTable, disposers: readonly string[]): boolean {
    if (!isReleaseName(name) || disposers.includes(name) || !this.#isMethod(members.get(name))) return false;
    const { callees } = this.#services;
    // `close(handle)` beside `dispose()` closes what it is given, and `dispose()` may call it for each handle.
    const isOfArgument =
      disposers.some((each) => follows('disposes', each)) && needsArguments(codeOf(members.get(name)));
    const isRelease = (call: Call): boolean => callees.nameOf(call) === name && !(isOfArgument && isRepeated(call));
    if (disposers.some((disposer) => this.#bodies.callsFrom(disposer, members).some(isRelease))) return true;
    if (!codeOf(members.get(name))) return !TWINS.get(name)?.some((twin) => members.has(twin));
    const called = this.#bodies.callsFrom(name, members).map((call) => callees.nameOf(call));
    return called.some((each) => (isOfArgument ? disposers.includes(each) : isReleaseName(each)));
  }

  readonly #closers = memoize((type: ts.Type): readonly string[] => {
    if (this.#stated(type) || !(type.getSymbol()?.valueDeclaration && type.isClass())) return [];
    const members = this.#services.symbols.membersOf(type);
    return [...members.keys()].filter((name) => follows('closes', name) && codeOf(members.get(name)));
  });

  #inferred(type: ts.Type): Resource | undefined {
    return this.#fixpoint.read(this.#closesResource(type)) ? this.#closedBy(type, this.#closers(type)) : undefined;
  }

  /** A class whose `close()` releases a resource is one too. */
  readonly #closesResource = memoize((type: ts.Type): Cell<boolean> => {
    const members = this.#services.symbols.membersOf(type);
    const compute = (): boolean =>
      this.#closers(type).some((name) => this.#bodies.callsFrom(name, members).some((call) => this.#isRelease(call)));
    return new Cell({ initial: false, fallback: false, compute, equals: (a, b) => a === b });
  });

  #isRelease(call: Call): boolean {
    const { callees, models } = this.#services;
    const [name, receiver] = [callees.nameOf(call), receiverOf(call)];
    if (isOnSelf(call) || (!isReleaseName(name) && !models.index.enders.has(name))) return false;
    if (receiver && this.at(receiver)?.releases.has(name)) return true;
    const releasesHandle = Object.values(callees.of(call).behaviour?.arguments ?? {}).includes('release');
    return releasesHandle && !!call.arguments?.some((each) => isThis(rootOf(each)));
  }

  readonly #inferences = memoize<ts.Type, Map<string, Resource>>(() => new Map());

  #closedBy(type: ts.Type, closers: readonly string[]): Resource {
    return remember(this.#inferences(type), closers.join(), () => {
      const members = this.#services.symbols.membersOf(type);
      const others = [...members.keys()].filter((name) => this.#alsoReleases(name, members, closers));
      return { ...this.#describe(type, [...closers, ...others]), isInferred: true };
    });
  }

  /** What a value is, given that code releases it by this method. Nothing shows that it is dead afterwards. */
  testifiedBy(whole: ts.Type, method: string): Resource | undefined {
    const type = this.#unstated(whole);
    if (!type || !this.#isMethod(this.#services.symbols.membersOf(type).get(method))) return undefined;
    return this.#softened(this.#closedBy(type, [method]));
  }

  /** Whether a type that is not known as a resource has a method that could make it one. */
  readonly isClosable = memoize((whole: ts.Type): boolean => {
    const type = this.#unstated(whole);
    return !!type && [...this.#services.symbols.membersOf(type).keys()].some((name) => follows('closes', name));
  });

  #unstated(whole: ts.Type): ts.Type | undefined {
    const { types } = this.#services;
    const [only, other] = types.settled(whole);
    const type = only && !other && types.isObject(only) ? types.generic(only) : undefined;
    return type && !this.#stated(type) ? type : undefined;
  }

  readonly #softened = memoize((resource: Resource): Resource => {
    return { ...resource, releases: new Map([...resource.releases.keys()].map((name) => [name, 'soft'])) };
  });

  /** Whether a call in a teardown logs, raises an event, empties a collection or releases what holds only memory. */
  onlyForgets(call: Call): boolean {
    const [name, receiver] = [this.#services.callees.nameOf(call), receiverOf(call)];
    if (follows('givesPlainData', name) || follows('harmless', name) || follows('isCommand', name)) return true;
    const resource = receiver && isReleaseName(name) ? this.at(receiver) : undefined;
    return !!resource && resource.undoes() !== 'outside';
  }

  readonly #undoings = new Fixpoint(isExhaustion);

  #undoingOf(members: MemberTable, names: readonly string[]): () => Undoing {
    const compute = (): Undoing => {
      const all = names.map((name) => this.#bodies.undoingOf(name, members, (call) => this.onlyForgets(call)));
      return all.includes('outside') ? 'outside' : all.includes('memory') ? 'memory' : 'nothing';
    };
    const cell = new Cell<Undoing>({ initial: 'nothing', fallback: 'nothing', compute, equals: (a, b) => a === b });
    return () => this.#undoings.read(cell);
  }

  #describe(type: ts.Type, names: readonly string[]): Resource {
    const { checker, symbols, models, types } = this.#services;
    const members = symbols.membersOf(type);
    const { release: stated = [], authority } = this.#stated(type) ?? {};
    const modelled = models.ofType(type);
    const nearest = <Key extends keyof TypeModel>(key: Key): TypeModel[Key] | undefined =>
      modelled.find((model) => model[key] !== undefined)?.[key];
    const isAsync = (name: string): boolean =>
      this.#signaturesOf(members.get(name)).some((each) => types.isPromise(checker.getReturnTypeOfSignature(each)));
    const others = [...members.keys()].filter((name) => !names.includes(name) && !follows('showsState', name));
    const takesSomething = (name: string): boolean =>
      this.#signaturesOf(members.get(name)).some(({ parameters }) => parameters.length > 0);
    // What holds something of its own, as a queue or a socket does, is given data by its `add` or `push`.
    const isStore = !nearest('holds') && others.some((name) => follows('fillsStore', name) && takesSomething(name));
    const endsByItself =
      !stated.length && symbols.lineageOf(type).some(({ valueDeclaration }) => releasesItself(valueDeclaration, names));
    const finalityOf = (name: string): Finality => {
      if (stated.includes(name)) return 'final';
      // A store is often emptied and filled again.
      return isStore || follows('stops', name) || TWINS.get(name)?.some((twin) => members.has(twin)) ? 'soft' : 'final';
    };
    const holds = nearest('holds') ?? (!stated.length && isSignal(members) ? false : undefined);
    return {
      releases: new Map(names.map((name) => [name, finalityOf(name)])),
      retains: this.#tagged(type, 'retain'),
      authority: stated.length ? authority : undefined,
      isAsync,
      undoes: holds === false ? () => 'memory' : this.#undoingOf(members, names),
      holds,
      keepsAlive: nearest('keepsAlive'),
      isMinor: nearest('minor'),
      startedBy: nearest('startedBy')?.length ? nearest('startedBy') : undefined,
      duty: nearest('duty') ?? (endsByItself ? 'when-released' : 'always'),
      endsByItself,
      releaseNeeds: nearest('releaseNeeds'),
      finishesWork: nearest('finishesWork'),
      ignoresUsing: [DISPOSE, ASYNC_DISPOSE].some((name) => this.#isDisowned(type, name)),
      isPassive: nearest('passive'),
      closesOnError: nearest('closesOnError'),
      releaseOnce: nearest('releaseOnce'),
      usableAfter: modelled.flatMap(({ usableAfter }) => usableAfter ?? []),
      isToken: others.length === 0 || names.includes(CALL),
      isGuard: nearest('guard'),
      isStore,
    };
  }
}
