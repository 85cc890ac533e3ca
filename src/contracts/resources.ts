// Which types are resources, and what releases them.
import type { Duty, TypeModel } from '../libraries/model.js';
import { isExhaustion } from '../utils/budget.js';
import { Cell, Fixpoint } from '../utils/fixpoint.js';
import { memoize } from '../utils/memo.js';
import { isThis, lastName, receiverOf, rootOf, type Call } from '../utils/syntax.js';
import { ts } from '../utils/typescript.js';
import type { Callees } from './callees.js';
import { ASYNC_DISPOSE, CALL, DISPOSE, follows, isReleaseName, SIGNALS, TWINS } from './conventions.js';
import type { DeclaredTypes } from './declared-types.js';
import {
  codeOf,
  isOfEmitter,
  isOffered,
  isOnSelf,
  isRepeated,
  MethodBodies,
  needsArgument,
  onlySetsFlags,
  releasesItself,
  type Members,
} from './method-bodies.js';
import type { Models } from './models.js';
import type { Finality, Resource } from './resource.js';
import { declarationsOf, type Symbols } from './symbols.js';
import { tagsOf } from './tags.js';
import type { Types } from './types.js';

const DISPOSERS = ['dispose', DISPOSE, ASYNC_DISPOSE];

function isSignal(members: Members): boolean {
  return SIGNALS.some((names) => names.every((name) => members.has(name)));
}

function opensLater(members: Members): boolean {
  return [...members.keys()].some((name) => follows('opens', name));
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
    const stated = this.#statedReleases(generic);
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

  /** The releases that a tag or a model names. An empty list says that it is no resource. */
  readonly #statedReleases = memoize((type: ts.Type): readonly string[] | undefined => {
    const { symbols, models } = this.#services;
    const tags = symbols.lineageOf(type).flatMap(declarationsOf).flatMap(tagsOf);
    const tagged = tags.filter(({ name, subject }) => name === 'resource' && symbols.membersOf(type).has(subject));
    if (tagged.length) return tagged.map(({ subject }) => subject);
    return models.ofType(type).find(({ release }) => release)?.release;
  });

  readonly #declared = memoize((type: ts.Type): Resource | undefined => {
    const members = this.#services.symbols.membersOf(type);
    const stated = this.#statedReleases(type);
    const disposers = DISPOSERS.filter((name) => this.#isMethod(members.get(name)) && isOffered(members.get(name)));
    if (stated?.length) return this.#describe(type, [...stated, ...disposers], 'always');
    // A subclass that writes its own dispose method has something to release, whatever its base has.
    const own = stated ? disposers.filter((name) => codeOf(members.get(name))) : disposers;
    // An emitter whose disposal only drops its listeners holds nothing, and nor does what extends it.
    const isPlainEmitter = (name: string): boolean =>
      isOfEmitter(members.get(name)) &&
      this.#bodies.onlyForgets(name, members, (call) => follows('harmless', lastName(call.expression))) &&
      !this.#bodies.onlyForgets(name, members);
    if (own.every(isPlainEmitter)) return undefined;
    const others = [...members.keys()].filter((name) => this.#alsoReleases(name, members, own));
    const first = own.includes('dispose') ? ['dispose'] : others.filter((name) => follows('closes', name));
    const isInert =
      isSignal(members) ||
      own.every((name) => isOfEmitter(members.get(name)) || this.#bodies.onlyForgets(name, members));
    return this.#describe(type, [...first, ...own, ...others], isInert ? 'when-released' : 'always');
  });

  #isMethod(member: ts.Symbol | undefined): boolean {
    if (!member || member.flags & ts.SymbolFlags.Optional) return false;
    return !!(member.flags & ts.SymbolFlags.Method) || this.#signaturesOf(member).length > 0;
  }

  #signaturesOf(member: ts.Symbol | undefined): readonly ts.Signature[] {
    return member ? this.#services.checker.getTypeOfSymbol(member).getCallSignatures() : [];
  }

  /** `close()` and its like release too, unless their body or a twin that reopens says otherwise. */
  #alsoReleases(name: string, members: Members, disposers: readonly string[]): boolean {
    if (!isReleaseName(name) || disposers.includes(name) || !this.#isMethod(members.get(name))) return false;
    const { callees } = this.#services;
    // `close(handle)` beside `dispose()` closes what it is given, and `dispose()` may call it for each handle.
    const isOfArgument = disposers.some((each) => follows('disposes', each)) && needsArgument(members.get(name));
    const isRelease = (call: Call): boolean => callees.nameOf(call) === name && !(isOfArgument && isRepeated(call));
    if (disposers.some((disposer) => this.#bodies.callsFrom(disposer, members).some(isRelease))) return true;
    if (!codeOf(members.get(name))) return !TWINS.get(name)?.some((twin) => members.has(twin));
    const called = this.#bodies.callsFrom(name, members).map((call) => callees.nameOf(call));
    return called.some((each) => (isOfArgument ? disposers.includes(each) : isReleaseName(each)));
  }

  readonly #closers = memoize((type: ts.Type): readonly string[] => {
    if (this.#statedReleases(type) || !(type.getSymbol()?.valueDeclaration && type.isClass())) return [];
    const members = this.#services.symbols.membersOf(type);
    return [...members.keys()].filter((name) => follows('closes', name) && codeOf(members.get(name)));
  });

  #inferred(type: ts.Type): Resource | undefined {
    const duty = this.#fixpoint.read(this.#inferredDuty(type));
    return duty && this.#inferredAs(type)[duty === 'always' ? 'always' : 'optional'];
  }

  readonly #inferredAs = memoize((type: ts.Type) => {
    const members = this.#services.symbols.membersOf(type);
    const closers = this.#closers(type);
    const all = [...closers, ...[...members.keys()].filter((name) => this.#alsoReleases(name, members, closers))];
    const as = (duty: Duty): Resource => ({
      ...this.#describe(type, all, duty),
      isInferred: true,
      closesOnError: duty !== 'always',
    });
    return { always: as('always'), optional: as('when-released') };
  });

  /** A class whose `close()` releases a resource is one too. If it must first be opened, it may hold nothing yet. */
  readonly #inferredDuty = memoize((type: ts.Type): Cell<Duty | undefined> => {
    const members = this.#services.symbols.membersOf(type);
    const compute = (): Duty | undefined => {
      const calls = this.#closers(type).flatMap((name) => this.#bodies.callsFrom(name, members));
      const duties = calls.flatMap((call) => this.#dutyEndedBy(call) ?? []);
      if (!duties.length) return undefined;
      return duties.includes('always') && !opensLater(members) ? 'always' : 'when-released';
    };
    return new Cell({ initial: undefined, fallback: undefined, compute, equals: (a, b) => a === b });
  });

  #dutyEndedBy(call: Call): Duty | undefined {
    const { callees, models } = this.#services;
    const [name, receiver] = [callees.nameOf(call), receiverOf(call)];
    if (isOnSelf(call) || (!isReleaseName(name) && !models.index.enders.has(name))) return undefined;
    const resource = receiver && this.at(receiver);
    if (resource?.releases.has(name)) return resource.duty;
    const releasesHandle = Object.values(callees.of(call).behaviour?.arguments ?? {}).includes('release');
    return releasesHandle && call.arguments?.some((each) => isThis(rootOf(each))) ? 'when-released' : undefined;
  }

  #unsubscribes(call: Call): boolean {
    const [name, receiver] = [this.#services.callees.nameOf(call), receiverOf(call)];
    const resource = receiver && isReleaseName(name) ? this.at(receiver) : undefined;
    return follows('harmless', name) || (!!resource && !resource.isGuard && (resource.isToken || resource.isStore));
  }

  #describe(type: ts.Type, names: readonly string[], duty: Duty): Resource {
    const { checker, symbols, models, types } = this.#services;
    const members = symbols.membersOf(type);
    const stated = this.#statedReleases(type) ?? [];
    const modelled = models.ofType(type);
    const nearest = <Key extends keyof TypeModel>(key: Key): TypeModel[Key] | undefined =>
      modelled.find((model) => model[key] !== undefined)?.[key];
    const isAsync = (name: string): boolean =>
      this.#signaturesOf(members.get(name)).some((each) => types.isPromise(checker.getReturnTypeOfSignature(each)));
    const others = [...members.keys()].filter((name) => !names.includes(name) && !follows('showsState', name));
    const isTask = [...members].some(
      ([name, member]) => follows('completes', name) && types.isPromise(checker.getTypeOfSymbol(member)),
    );
    const isMarker = names.every((name) => onlySetsFlags(members.get(name)));
    const isStore = others.some((name) => follows('fillsStore', name));
    const endsByItself =
      !stated.length &&
      (isTask ||
        isMarker ||
        symbols.lineageOf(type).some(({ valueDeclaration }) => releasesItself(valueDeclaration, names)));
    const finalityOf = (name: string): Finality => {
      if (stated.includes(name)) return 'final';
      // A store is often emptied and filled again.
      return isStore || follows('stops', name) || TWINS.get(name)?.some((twin) => members.has(twin)) ? 'soft' : 'final';
    };
    return {
      releases: new Map(names.map((name) => [name, finalityOf(name)])),
      isAsync,
      onlyUnsubscribes: () =>
        names.every((name) => this.#bodies.onlyForgets(name, members, (call) => this.#unsubscribes(call))),
      duty: nearest('duty') ?? (endsByItself ? 'when-released' : duty),
      endsByItself,
      closesOnError: nearest('closesOnError') ?? false,
      opensLater: opensLater(members),
      releaseOnce: nearest('releaseOnce') ?? false,
      usableAfter: modelled.flatMap(({ usableAfter }) => usableAfter ?? []),
      isToken: others.length === 0 || names.includes(CALL),
      isGuard: nearest('guard') ?? false,
      isSignal: isSignal(members),
      isStore,
      isInferred: false,
      isStated: stated.length > 0,
    };
  }
}
