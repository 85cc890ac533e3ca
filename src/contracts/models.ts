// Finds the model of a declaration. The user's models come before the shipped ones.
import { resolve } from 'node:path';
import type { Behaviour, Model, Result, Specifier, TypeModel } from '../libraries/model.js';
import { RUNES } from '../libraries/names.js';
import { memoize } from '../utils/memo.js';
import { describedPackage, isInstalled, packageOf, withoutScheme } from '../utils/packages.js';
import { ANY } from '../utils/paths.js';
import { hasModifier, isAccess, isCall, keyOfName, unwrapAwaited, type Call } from '../utils/syntax.js';
import { ts } from '../utils/typescript.js';
import { behaviourAt } from './cases.js';
import { CALL } from './conventions.js';
import type { DeclaredTypes } from './declared-types.js';
import { listOf, NEW, type ModelIndex } from './model-index.js';
import type { Authority } from './resource.js';
import { declarationsOf, type Symbols } from './symbols.js';
import type { Types } from './types.js';

/** The `declare module 'name'` or `declare global` around a declaration. */
function ambientModuleOf(declaration: ts.Node): string | undefined {
  for (let node = declaration.parent as ts.Node | undefined; node; node = node.parent) {
    if (!ts.isModuleDeclaration(node)) continue;
    if (ts.isStringLiteral(node.name)) return withoutScheme(node.name.text);
    if (node.name.text === 'global') return 'global';
  }
  return undefined;
}

function isRune(declaration: ts.Node): boolean {
  const isDeclared = (node: ts.Node): boolean => hasModifier(node, ts.SyntaxKind.DeclareKeyword);
  return RUNES.files.test(declaration.getSourceFile().fileName) && !!ts.findAncestor(declaration, isDeclared);
}

function isMethod(declaration: ts.Declaration): boolean {
  return ts.isFunctionLike(declaration) && !ts.isAccessor(declaration);
}

function keyOf(declaration: ts.Declaration): string | undefined {
  if (ts.isConstructorDeclaration(declaration) || ts.isConstructSignatureDeclaration(declaration)) return NEW;
  if (ts.isCallSignatureDeclaration(declaration) || ts.isFunctionTypeNode(declaration)) return CALL;
  const { name } = declaration as ts.NamedDeclaration;
  return name && ts.isPropertyName(name) ? keyOfName(name) : undefined;
}

/** The name of the class, interface, alias or variable that declares a member. */
function holderNameOf(member: ts.Node): ts.Node | undefined {
  let holder = ts.isParameter(member) ? member.parent.parent : member.parent;
  while (ts.isTypeNode(holder)) holder = holder.parent;
  const isHolder =
    ts.isClassLike(holder) ||
    ts.isInterfaceDeclaration(holder) ||
    ts.isTypeAliasDeclaration(holder) ||
    (ts.isVariableDeclaration(holder) && holder !== member.parent);
  return isHolder ? (holder as ts.NamedDeclaration).name : undefined;
}

interface Services {
  readonly program: ts.Program;
  readonly symbols: Symbols;
  readonly types: Types;
  readonly declared: DeclaredTypes;
  /** The folder that the paths in models start from. */
  readonly root: string;
}

export class Models {
  readonly #services: Services;

  constructor(
    readonly index: ModelIndex,
    services: Services,
  ) {
    this.#services = services;
  }

  /** The models of a type and of its bases, nearest first. */
  ofType(type: ts.Type): readonly TypeModel[] {
    return this.#services.symbols.lineageOf(type).flatMap(this.#ofSymbol);
  }

  isOfType(type: ts.Type, specifier: Specifier): boolean {
    const isNamed = ({ name }: ts.Symbol): boolean =>
      specifier.from === 'shape' || listOf(specifier.name).includes(name);
    const symbols = this.#services.symbols.lineageOf(type).filter(isNamed);
    return symbols.flatMap(declarationsOf).some((declaration) => this.#matches(specifier, declaration));
  }

  /** What a model says about a property, whatever it gives. */
  behaviourOfProperty(access: ts.PropertyAccessExpression): Behaviour | undefined {
    const symbol = this.index.members.has(access.name.text) ? this.#services.declared.memberAt(access) : undefined;
    return declarationsOf(symbol)
      .map(this.behaviourOf)
      .find((each) => each);
  }

  authorityOf(model: Model | Behaviour): Authority {
    return this.index.isUsers(model) ? 'stated' : 'modelled';
  }

  /** What a model says about calling or reading a declaration. */
  readonly behaviourOf = memoize((declaration: ts.Declaration): Behaviour | undefined => {
    const key = keyOf(declaration);
    if (key === undefined) return undefined;
    const holder = holderNameOf(declaration);
    // Finding a type's bases takes the checker, and a library's `*` member is in a declaration file.
    const isNamed =
      this.index.members.has(key) || this.index.hasOwnWildcard || declaration.getSourceFile().isDeclarationFile;
    if (holder && !isNamed) return undefined;
    if (holder) return this.memberOf(this.#services.symbols.at(holder), key, isMethod(declaration));
    if (!ts.isFunctionDeclaration(declaration) && !ts.isVariableDeclaration(declaration)) return undefined;
    const { functions } = this.index;
    const candidates = [...(functions.get(key) ?? []), ...(functions.get(ANY) ?? [])];
    return candidates.find((model) => this.#matches(model.function, declaration));
  });

  /** What a model says that a property gives, when a property access or a pattern reads it. */
  resultOfRead(node: ts.Node, name: string | undefined): Result | undefined {
    if (name === undefined || !this.index.properties.has(name)) return undefined;
    const declarations = declarationsOf(this.#services.declared.propertyAt(node, name)).filter(
      (each) => !isMethod(each),
    );
    const behaviour = declarations.map(this.behaviourOf).find((each) => each);
    const maker = behaviour?.cases && isAccess(node) ? this.#makerOf(node.expression) : undefined;
    return (behaviour && maker ? behaviourAt(this.#services.types, behaviour, maker) : behaviour)?.returns;
  }

  /** The call that a variable or a field is initialised with. */
  #makerOf(object: ts.Expression): Call | undefined {
    const declaration = this.#services.symbols.at(object)?.valueDeclaration;
    const isInitialised =
      declaration && (ts.isVariableDeclaration(declaration) || ts.isPropertyDeclaration(declaration));
    const value = isInitialised && declaration.initializer ? unwrapAwaited(declaration.initializer) : undefined;
    return value && isCall(value) ? value : undefined;
  }

  memberOf(holder: ts.Symbol | undefined, key: string, isCalled: boolean): Behaviour | undefined {
    const models = holder ? this.#services.symbols.lineageOfSymbol(holder).flatMap(this.#ofSymbol) : [];
    const named = (name: string): Behaviour | undefined =>
      models.find(({ members }) => members && Object.hasOwn(members, name))?.members?.[name];
    const isOther = isCalled && key !== NEW && !models.some(({ release }) => release?.includes(key));
    return named(key) ?? (isOther ? named(ANY) : undefined);
  }

  readonly #ofSymbol = memoize((symbol: ts.Symbol): readonly TypeModel[] => {
    const { types } = this.index;
    const declarations = declarationsOf(symbol);
    const name = (declarations[0] && keyOf(declarations[0])) ?? symbol.name;
    return [...(types.get(name) ?? []), ...(types.get(ANY) ?? [])]
      .filter(({ type }) => declarations.some((declaration) => this.#matches(type, declaration)))
      .sort((a, b) => this.index.rankOf(a) - this.index.rankOf(b));
  });

  #matches(specifier: Specifier, declaration: ts.Declaration): boolean {
    const file = declaration.getSourceFile();
    switch (specifier.from) {
      case 'lib':
        return this.#isPlatform(file, declaration);
      case 'package': {
        const names = [ambientModuleOf(declaration), isRune(declaration) ? RUNES.package : this.#packageOf(file)];
        return listOf(specifier.package).some((name) => names.includes(withoutScheme(name)));
      }
      case 'file':
        return specifier.path === undefined
          ? !isInstalled(file.fileName) && !this.#services.program.isSourceFileDefaultLibrary(file)
          : resolve(this.#services.root, specifier.path) === resolve(file.fileName);
      case 'shape': {
        if (!ts.isClassLike(declaration) && !ts.isInterfaceDeclaration(declaration)) return false;
        if (specifier.header && !file.text.slice(0, 512).replaceAll('\r', '').startsWith(specifier.header))
          return false;
        const members: readonly ts.Declaration[] = declaration.members;
        return specifier.members.every((name) => members.some((member) => keyOf(member) === name));
      }
    }
  }

  readonly #packageOf = memoize(({ fileName }: ts.SourceFile) => {
    const name = packageOf(fileName);
    return name && describedPackage(name);
  });

  #isPlatform(file: ts.SourceFile, declaration: ts.Declaration): boolean {
    if (this.#services.program.isSourceFileDefaultLibrary(file)) return true;
    if (!/^@(types\/|typescript\/lib-)/.test(packageOf(file.fileName) ?? '')) return false;
    const ambient = ambientModuleOf(declaration);
    return ambient === undefined ? !ts.isExternalModule(file) : ambient === 'global';
  }
}
