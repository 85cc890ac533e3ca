// The contracts that declarations state, as types or as tags.
import { isThisParameter, parameterAt, parametersOf } from '../utils/functions.js';
import { memoize, memoizeWeakly } from '../utils/memo.js';
import { ANY, HERE, type Path } from '../utils/paths.js';
import {
  isCall,
  isClosure,
  isThis,
  keyOfAccess,
  keyOfName,
  outermost,
  receiverOf,
  type Call,
} from '../utils/syntax.js';
import { ts } from '../utils/typescript.js';
import type { Callees } from './callees.js';
import { follows } from './conventions.js';
import { declarationsOf, type Symbols } from './symbols.js';
import { hasTags, releasesTaggedIn, tagsOf } from './tags.js';
import {
  isContractsFile,
  typeNodeOf,
  UNBOUND,
  writtenAt,
  type Annotation,
  type Bindings,
  type Mode,
  type Written,
  type WrittenTypes,
} from './written-types.js';

const NONE: readonly Annotation[] = [];

/** How many initialisers are followed to find a written type. */
const MAX_STEPS = 12;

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

interface Services {
  readonly program: ts.Program;
  readonly symbols: Symbols;
  readonly written: WrittenTypes;
  readonly callees: Callees;
}

export class Annotations {
  /** Whether the program can see the five types at all. Most cannot, and skip all work on type nodes. */
  readonly areTyped: boolean;
  /** Whether any declaration of the program may have a type or a tag that states a contract. */
  readonly exist: boolean;
  /** The methods that `@resource` tags name. */
  readonly releaseNames: ReadonlySet<string>;
  /** Whether any file names `Temporary`. If none does, reading a property needs no look at its type. */
  readonly mayBeTemporary: boolean;
  readonly #services: Services;

  constructor(services: Services) {
    this.#services = services;
    const files = services.program.getSourceFiles();
    this.areTyped = files.some(isContractsFile);
    this.exist = this.areTyped || files.some(hasTags);
    this.releaseNames = new Set(files.filter(hasTags).flatMap(releasesTaggedIn));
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
    const mode = this.#expectedOf(parameter.parent, parametersOf(parameter.parent).indexOf(parameter));
    return mode ? only(mode) : NONE;
  }

  /** The contracts on what a function returns. */
  ofResult(signature: ts.SignatureDeclaration, bindings = UNBOUND): readonly Annotation[] {
    if (tagsOf(signature).some(({ name }) => name === 'returnsOwned')) return only('Owned');
    return this.areTyped ? this.#services.written.annotationsIn(writtenAt(signature, bindings)) : NONE;
  }

  readonly ofCallResult = memoize((call: Call): readonly Annotation[] => {
    if (!this.exist) return NONE;
    const { declaration, behaviour, name } = this.#services.callees.of(call);
    if (!declaration) return NONE;
    // A container of owned values lends what it looks up, and gives what is taken out.
    const returns = behaviour?.returns;
    const receiver = receiverOf(call);
    if (this.areTyped && receiver && (returns === 'taken' || (typeof returns === 'object' && 'takenFrom' in returns))) {
      const { written } = this.#services;
      return written.annotationsIn(
        written.memberOf(this.#writtenTypeOf(receiver, 0), ANY),
        returns === 'taken' ? HERE : [ANY],
      );
    }
    const isLookup = !!behaviour || (follows('looksUp', name) && name !== 'next');
    return this.ofResult(declaration, isLookup ? UNBOUND : this.#bindingsAt(call));
  });

  /** The contract that a callee states for its receiver, or for what is at `path` inside an argument. */
  ofArgument(call: Call, position: 'this' | number, path: Path): Mode | undefined {
    if (!this.exist) return undefined;
    const { declaration, behaviour, name } = this.#services.callees.of(call);
    const first = declaration?.parameters[0];
    const self = first && isThisParameter(first) ? first : undefined;
    const parameter = position === 'this' ? self : parameterAt(declaration, position);
    const isBound = !behaviour && !follows('asksAbout', name) && !follows('removes', name) && !follows('looksUp', name);
    return parameter && this.statedBy(parameter, path, isBound ? this.#bindingsAt(call) : UNBOUND);
  }

  /** The contract that a variable or property is declared with, or that of what is at `path` inside it. */
  ofPlace(node: ts.Node, path: Path = HERE): Mode | undefined {
    if (!this.areTyped) return this.#taggedField(node, path);
    const declaration = path.length ? undefined : this.#declarationOf(node);
    if (declaration && !typeNodeOf(declaration)) return this.#taggedField(node, path);
    return this.#services.written.modeAt(this.#writtenTypeOf(node, 0), path);
  }

  /** Whether a signature states any contract as a type. */
  readonly isAnnotated = memoize((signature: ts.SignatureDeclaration): boolean => {
    const { written } = this.#services;
    const parts = this.areTyped ? [signature, ...signature.parameters] : [];
    return parts.some((part) => written.annotationsIn(writtenAt(part)).length > 0);
  });

  #taggedField(node: ts.Node, path: Path): Mode | undefined {
    return !path.length && ts.isParameter(node.parent) ? taggedMode(node.parent) : undefined;
  }

  /** What the callee that receives a callback, or the base of a method, promises for a parameter. */
  #expectedOf(signature: ts.SignatureDeclaration, position: number): Mode | undefined {
    if (ts.isMethodDeclaration(signature) && ts.isClassLike(signature.parent) && signature.parent.heritageClauses) {
      if (!this.areTyped) return undefined;
      const bases = this.#services.symbols.inherited(signature.parent, keyOfName(signature.name));
      const parameters = bases.flatMap((base) => (ts.isFunctionLike(base) ? (parameterAt(base, position) ?? []) : []));
      return parameters
        .map((each) => this.statedBy(each, HERE, this.bindingsIn(signature.parent)))
        .find((mode) => mode);
    }
    if (!this.areTyped || !isClosure(signature)) return undefined;
    const { written } = this.#services;
    return written.modeAt(written.parameterOf(this.#contextOf(signature), position));
  }

  /** What a class says that the type parameters of its bases stand for. */
  bindingsIn(type: ts.Node): Bindings {
    return this.areTyped ? this.#services.written.bindingsOf({ node: type, bindings: UNBOUND }) : UNBOUND;
  }

  /** The written type that an expression is given to. */
  #contextOf(expression: ts.Node): Written | undefined {
    const value = outermost(expression);
    const { parent } = value;
    if (isCall(parent)) {
      const { declaration, behaviour } = this.#services.callees.of(parent);
      const position = parent.arguments?.indexOf(value as ts.Expression) ?? -1;
      return writtenAt(parameterAt(declaration, position), behaviour ? UNBOUND : this.#bindingsAt(parent));
    }
    if (!ts.isPropertyAssignment(parent))
      return ts.isVariableDeclaration(parent) || ts.isPropertyDeclaration(parent) ? writtenAt(parent) : undefined;
    return this.#services.written.memberOf(this.#contextOf(parent.parent), keyOfName(parent.name));
  }

  readonly #bindingsAt = memoize((call: Call) => this.#bindingsAfter(call, 0));

  /** The type arguments of a call and of its receiver, as written. An inferred one binds nothing. */
  #bindingsAfter(call: Call, steps: number): Bindings {
    if (!this.areTyped) return UNBOUND;
    const { written, callees } = this.#services;
    const { declaration } = callees.of(call);
    const self = { node: call, bindings: UNBOUND };
    if (ts.isNewExpression(call)) return written.bindingsOf(self);
    const holder = receiverOf(call) ?? call.expression;
    const inherited = written.bindingsOf(this.#writtenTypeOf(holder, steps + 1));
    return declaration && call.typeArguments ? new Map([...inherited, ...written.bind(declaration, self)]) : inherited;
  }

  #declarationOf(node: ts.Node): ts.Declaration | undefined {
    if (!ts.isMemberName(node) && !ts.isPropertyAccessExpression(node)) return undefined;
    const declarations = declarationsOf(this.#services.symbols.at(node));
    return declarations.find(typeNodeOf) ?? declarations[0];
  }

  #writtenTypeOf(node: ts.Node, steps: number): Written | undefined {
    if (steps > MAX_STEPS) return undefined;
    const { written, callees } = this.#services;
    const follow = (inner: ts.Node): Written | undefined => this.#writtenTypeOf(inner, steps + 1);
    if (ts.isAsExpression(node) && written.annotationsIn(writtenAt(node)).length) return writtenAt(node);
    if (ts.isNewExpression(node)) return { node, bindings: UNBOUND };
    if (ts.isCallExpression(node)) return writtenAt(callees.of(node).declaration, this.#bindingsAfter(node, steps));
    if (ts.isElementAccessExpression(node)) return written.memberOf(follow(node.expression), keyOfAccess(node));
    if (isThis(node)) {
      const type = ts.findAncestor(node, ts.isClassLike);
      return type && { node: type, bindings: UNBOUND };
    }
    const declaration = this.#declarationOf(node);
    if (ts.isPropertyAccessExpression(node)) {
      if (!declaration) return written.memberOf(follow(node.expression), node.name.text);
      if (typeNodeOf(declaration)) return writtenAt(declaration, written.bindingsOf(follow(node.expression)));
    }
    if (declaration) return writtenAt(declaration) ?? this.#initialTypeOf(declaration, follow);
    const { expression } = node as { expression?: ts.Node };
    return expression && ts.isExpression(node) ? follow(expression) : undefined;
  }

  #initialTypeOf(declaration: ts.Node, follow: (node: ts.Node) => Written | undefined): Written | undefined {
    const { initializer } = declaration as { initializer?: ts.Node };
    const loop = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : undefined;
    if (initializer) return follow(initializer);
    return loop && ts.isForOfStatement(loop)
      ? this.#services.written.memberOf(follow(loop.expression), ANY)
      : undefined;
  }
}
