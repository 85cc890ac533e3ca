// The contracts that declarations state, as types or as tags.
import type { Source } from '../libraries/model.js';
import { hasBody, isThisParameter, parameterAt, parametersOf, type Routine } from '../utils/functions.js';
import { memoize, memoizeWeakly } from '../utils/memo.js';
import { ANY, HERE, type Path } from '../utils/paths.js';
import { contains, isClosure, keyOfName, receiverOf, type Call } from '../utils/syntax.js';
import { ts } from '../utils/typescript.js';
import type { Callees } from './callees.js';
import { follows } from './conventions.js';
import { declarationsOf, type Symbols } from './symbols.js';
import { hasTags, methodsTaggedIn, tagsOf } from './tags.js';
import { WrittenPlaces } from './written-places.js';
import {
  isContractsFile,
  typeNodeOf,
  UNBOUND,
  writtenAt,
  type Annotation,
  type Bindings,
  type Mode,
  type WrittenSignature,
  type WrittenTypes,
} from './written-types.js';

const NONE: readonly Annotation[] = [];

const namesTemporary = memoizeWeakly(
  (file: ts.SourceFile) => !isContractsFile(file) && /\bTemporary\b/.test(file.text) && file.text.includes('import'),
);

function only(mode: Mode): readonly Annotation[] {
  return [{ path: HERE, mode, inner: undefined }];
}

function taggedMode(parameter: ts.ParameterDeclaration): Mode | undefined {
  const { name, parent } = parameter;
  const tag = tagsOf(parent).find(({ subject }) => ts.isIdentifier(name) && subject === name.text);
  if (tag?.name === 'takes') return 'Owned';
  return tag?.name === 'borrows' ? 'Borrowed' : undefined;
}

/** A contract on a result. */
export interface Promised extends Annotation {
  /** What the result depends on, if the contract names that. */
  readonly lenders?: readonly Source[] | undefined;
}

/** What a name in `From` stands for, if anything. */
export function lenderNamed(signature: ts.SignatureDeclaration, { text }: ts.StringLiteralLike): Source | undefined {
  if (text === 'this') {
    const isFree = ts.isFunctionDeclaration(signature) && !signature.parameters.some(isThisParameter);
    return isFree ? undefined : text;
  }
  const position = parametersOf(signature).findIndex(({ name }) => ts.isIdentifier(name) && name.text === text);
  return position < 0 ? undefined : position;
}

/** Whether a contract is written in a declaration's own type, and not in one that it names. */
export function isWrittenIn(declaration: ts.Node, { node }: Annotation): boolean {
  const type = typeNodeOf(declaration);
  return !node || !type || contains(type, node);
}

interface Services {
  readonly program: ts.Program;
  readonly symbols: Symbols;
  readonly written: WrittenTypes;
  readonly callees: Callees;
  readonly places: WrittenPlaces;
}

export class Annotations {
  /** Whether the program can see the five types at all. Most cannot, and skip all work on type nodes. */
  readonly areTyped: boolean;
  /** Whether any declaration of the program may have a type or a tag that states a contract. */
  readonly exist: boolean;
  /** The methods that `@resource` and `@retain` tags name. */
  readonly taggedMethods: ReadonlySet<string>;
  /** Whether any file names `Temporary`. If none does, reading a property needs no look at its type. */
  readonly mayBeTemporary: boolean;
  readonly #services: Services;

  constructor(services: Services) {
    this.#services = services;
    const files = services.program.getSourceFiles();
    this.areTyped = files.some(isContractsFile);
    this.exist = this.areTyped || files.some(hasTags);
    this.taggedMethods = new Set(files.filter(hasTags).flatMap(methodsTaggedIn));
    this.mayBeTemporary = this.areTyped && files.some(namesTemporary);
  }

  /** The contract that a parameter states for itself. That of a rest parameter is the contract of each argument. */
  statedBy(parameter: ts.ParameterDeclaration, path: Path = HERE, bindings = UNBOUND): Mode | undefined {
    const tagged = taggedMode(parameter);
    if (tagged || !this.areTyped) return path.length ? undefined : tagged;
    return this.#services.written.modeAt(
      writtenAt(parameter, bindings),
      parameter.dotDotDotToken ? [ANY, ...path] : path,
    );
  }

  /** The contracts that a function's body must keep for a parameter: its own, its context's or its base's. */
  ofParameter(parameter: ts.ParameterDeclaration): readonly Annotation[] {
    const tagged = taggedMode(parameter);
    if (tagged) return [{ path: parameter.dotDotDotToken ? [ANY] : HERE, mode: tagged, inner: undefined }];
    const own = this.areTyped ? this.#services.written.annotationsIn(writtenAt(parameter)) : NONE;
    if (own.length || isThisParameter(parameter)) return own;
    const position = parametersOf(parameter.parent).indexOf(parameter);
    const modes = this.#expectedOf(parameter.parent).flatMap(({ node, bindings }) => {
      const expected = parameterAt(node, position);
      return (expected && this.statedBy(expected, HERE, bindings)) ?? [];
    });
    return modes[0] ? only(modes[0]) : NONE;
  }

  /** The contracts that a signature states for its result. */
  ofResult(signature: ts.SignatureDeclaration, bindings = UNBOUND): readonly Promised[] {
    if (tagsOf(signature).some(({ name }) => name === 'returnsOwned')) return only('Owned');
    const all = this.areTyped ? this.#services.written.annotationsIn(writtenAt(signature, bindings)) : NONE;
    return all.map((annotation) => {
      const lenders = annotation.from?.flatMap((name) => lenderNamed(signature, name) ?? []);
      return lenders?.length ? { ...annotation, lenders } : annotation;
    });
  }

  /** The contracts that a routine's body must keep for its result: its own, its context's or its base's. */
  readonly ofReturn = memoize((routine: Routine): readonly Promised[] => {
    if (!this.exist || !hasBody(routine)) return NONE;
    const signatures = [{ node: routine, bindings: UNBOUND }, ...this.#expectedOf(routine)];
    return signatures.map(({ node, bindings }) => this.ofResult(node, bindings)).find(({ length }) => length) ?? NONE;
  });

  readonly ofCallResult = memoize((call: Call): readonly Promised[] => {
    if (!this.exist) return NONE;
    const { callees, written, places } = this.#services;
    const { declaration, behaviour, name } = callees.of(call);
    if (!declaration) return NONE;
    // A container of owned values lends what it looks up, and gives what is taken out.
    const returns = behaviour?.returns;
    const receiver = receiverOf(call);
    if (returns === 'weak') return only('Shared');
    if (this.areTyped && receiver && (returns === 'taken' || (typeof returns === 'object' && 'takenFrom' in returns))) {
      const inElement = written.annotationsIn(written.memberOf(places.typeOf(receiver), ANY));
      return returns === 'taken' ? inElement : inElement.map((each) => ({ ...each, path: [ANY, ...each.path] }));
    }
    const isLookup = !!behaviour || (follows('looksUp', name) && name !== 'next');
    return this.ofResult(declaration, isLookup ? UNBOUND : this.#bindingsAt(call));
  });

  /** The parameter that takes a call's receiver or one of its arguments, and what its type parameters stand for. */
  #parameterOf(call: Call, source: Source): [ts.ParameterDeclaration | undefined, Bindings] {
    const { declaration, behaviour, name } = this.#services.callees.of(call);
    const parameter =
      source === 'this' ? declaration?.parameters.find(isThisParameter) : parameterAt(declaration, source);
    const isBound = !behaviour && !follows('asksAbout', name) && !follows('removes', name) && !follows('looksUp', name);
    return [parameter, parameter && isBound ? this.#bindingsAt(call) : UNBOUND];
  }

  /** The contract that a callee states for its receiver, or for what is at `path` inside an argument. */
  ofArgument(call: Call, source: Source, path: Path): Mode | undefined {
    const [parameter, bindings] = this.exist ? this.#parameterOf(call, source) : [];
    return parameter && this.statedBy(parameter, path, bindings);
  }

  /** Whether a parameter says itself that it owns something inside it. One that only names such a record takes nothing. */
  ownsInside(call: Call, source: Source): boolean {
    const [parameter, bindings] = this.#parameterOf(call, source);
    const inside = this.#services.written.annotationsIn(writtenAt(parameter, bindings));
    return !!parameter && inside.some((each) => each.mode === 'Owned' && isWrittenIn(parameter, each));
  }

  /** The contract that a variable or property is declared with, or that of what is at `path` inside it. */
  ofPlace(node: ts.Node, path: Path = HERE): Mode | undefined {
    const { written, places } = this.#services;
    if (!this.areTyped) return this.#taggedField(node, path);
    const declaration = path.length ? undefined : places.declarationOf(node);
    if (declaration && !typeNodeOf(declaration)) return this.#taggedField(node, path);
    return written.modeAt(places.typeOf(node), path);
  }

  /** The contract of the member that an access, or a name in a pattern, reads. */
  ofMember(node: ts.Node): Mode | undefined {
    const { symbols, written } = this.#services;
    const property = declarationsOf(symbols.destructuredInto(node)).find(typeNodeOf);
    return property ? written.modeAt(writtenAt(property)) : this.ofPlace(node);
  }

  /** All the contracts that a property is declared with. */
  inProperty(access: ts.PropertyAccessExpression): readonly Annotation[] {
    return this.#services.written.annotationsIn(this.#services.places.typeOf(access));
  }

  /** Whether a signature states any contract as a type. */
  readonly isAnnotated = memoize((signature: ts.SignatureDeclaration): boolean => {
    const { written } = this.#services;
    const parts = this.areTyped ? [signature, ...signature.parameters] : [];
    return parts.some((part) => written.annotationsIn(writtenAt(part)).length > 0);
  });

  /** Whether a class, or one of its bases, is tagged `@view`. */
  readonly isView = memoize((type: ts.ClassLikeDeclaration): boolean => {
    const { symbols } = this.#services;
    const lineage = this.exist ? symbols.lineageOf(symbols.instanceTypeOf(type)) : [];
    return lineage
      .flatMap(declarationsOf)
      .flatMap(tagsOf)
      .some(({ name }) => name === 'view');
  });

  /** What a class says that the type parameters of its bases stand for. */
  bindingsIn(type: ts.Node): Bindings {
    return this.areTyped ? this.#services.written.bindingsOf({ node: type, bindings: UNBOUND }) : UNBOUND;
  }

  #taggedField(node: ts.Node, path: Path): Mode | undefined {
    return !path.length && ts.isParameter(node.parent) ? taggedMode(node.parent) : undefined;
  }

  #bindingsAt(call: Call): Bindings {
    return this.areTyped ? this.#services.places.bindingsAt(call) : UNBOUND;
  }

  /** The signatures that a function stands in for: that of the place that it is given to, or those of a method's bases. */
  readonly #expectedOf = memoize((signature: ts.SignatureDeclaration): readonly WrittenSignature[] => {
    const { symbols, written, places } = this.#services;
    const { parent } = signature;
    if (!this.areTyped || !(isClosure(signature) || ts.isMethodDeclaration(signature))) return [];
    const member = ts.isPropertyDeclaration(parent)
      ? parent
      : ts.isMethodDeclaration(signature)
        ? signature
        : undefined;
    const type = member && ts.isClassLike(member.parent) ? member.parent : undefined;
    const bases = type?.heritageClauses && member ? symbols.inherited(type, keyOfName(member.name)) : [];
    const inherited = bases.map((base) =>
      ts.isFunctionLike(base)
        ? { node: base, bindings: this.bindingsIn(type ?? base) }
        : writtenAt(base, this.bindingsIn(type ?? base)),
    );
    return [places.contextOf(signature), ...inherited].flatMap((each) => written.signatureOf(each) ?? []);
  });
}
