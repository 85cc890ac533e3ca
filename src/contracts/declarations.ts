// Who declares the type of a value, and how much of its code is in sight.
import { memoize } from '../utils/memo.js';
import { isInstalled, packageOf } from '../utils/packages.js';
import { hasModifier } from '../utils/syntax.js';
import { ts } from '../utils/typescript.js';
import type { Callees } from './callees.js';
import { follows } from './conventions.js';
import type { MemberTable } from './method-bodies.js';
import type { Resource } from './resource.js';
import type { Resources } from './resources.js';
import { declarationsOf, type Symbols } from './symbols.js';
import type { Types } from './types.js';

interface Services {
  readonly checker: ts.TypeChecker;
  readonly symbols: Symbols;
  readonly types: Types;
  readonly callees: Callees;
  readonly resources: Resources;
}

function isAmbient(node: ts.Node): boolean {
  const isDeclared = (each: ts.Node): boolean => hasModifier(each, ts.SyntaxKind.DeclareKeyword);
  return node.getSourceFile().isDeclarationFile || !!ts.findAncestor(node, isDeclared);
}

export class Declarations {
  readonly #services: Services;

  constructor(services: Services) {
    this.#services = services;
  }

  /** Whether the package that has `user` wrote a declaration itself. */
  isOwn(declaration: ts.Node, user: ts.Node): boolean {
    const { fileName, isDeclarationFile } = declaration.getSourceFile();
    return (
      !isInstalled(fileName) && (!isDeclarationFile || packageOf(fileName) === packageOf(user.getSourceFile().fileName))
    );
  }

  #typeAt(node: ts.Node): ts.Type | undefined {
    const { types } = this.#services;
    const [type] = types.settled(types.at(node));
    return type && types.generic(type);
  }

  #membersAt(node: ts.Node): MemberTable {
    const type = this.#typeAt(node);
    return type ? this.#services.symbols.membersOf(type) : new Map();
  }

  #baseOf(type: ts.ClassLikeDeclaration): ts.Type | undefined {
    return this.#services.symbols.heritageOf(type, ts.SyntaxKind.ExtendsKeyword)[0];
  }

  /** The class of a value, in sight or not. */
  classOf(node: ts.Node): ts.ClassLikeDeclaration | undefined {
    return declarationsOf(this.#typeAt(node)?.getSymbol()).find(ts.isClassLike);
  }

  /** The class of a value and its bases, for as far as their code is in sight. */
  classesAt(node: ts.Node): ts.ClassLikeDeclaration[] {
    return this.#classesOf(this.#typeAt(node));
  }

  /** A class and its bases, likewise. */
  readonly lineOf = memoize((type: ts.ClassLikeDeclaration) => [type, ...this.#classesOf(this.#baseOf(type))]);

  #classesOf(first: ts.Type | undefined): ts.ClassLikeDeclaration[] {
    const classes = new Set<ts.ClassLikeDeclaration>();
    for (let type = first; type;) {
      const found = declarationsOf(type.getSymbol()).find(ts.isClassLike);
      if (!found || isAmbient(found) || classes.has(found)) break;
      classes.add(found);
      type = this.#baseOf(found);
    }
    return [...classes];
  }

  /** The resource out of sight that the last of these classes extends. */
  unseenBaseOf(classes: readonly ts.ClassLikeDeclaration[]): { resource: Resource; isProjects: boolean } | undefined {
    const last = classes.at(-1);
    const base = last && this.#baseOf(last);
    const resource = base && this.#services.resources.of(base);
    return (
      resource && { resource, isProjects: declarationsOf(base.getSymbol()).some((each) => this.isOwn(each, last)) }
    );
  }

  /** Whether the project itself declares the type of a value, or the callee that promises it a bare way to undo. */
  isProjects(node: ts.Node): boolean {
    const { callees, resources } = this.#services;
    const callee = ts.isCallExpression(node) && resources.at(node)?.isToken ? callees.of(node).declaration : undefined;
    const type = this.#typeAt(node);
    return [...declarationsOf(type?.aliasSymbol ?? type?.getSymbol()), callee].some(
      (each) => each && this.isOwn(each, node),
    );
  }

  namesOfMembers(node: ts.Node): string[] {
    return [...this.#membersAt(node).keys()];
  }

  /** The first of these members that a value has. */
  memberAmong(node: ts.Node, names: readonly string[]): string | undefined {
    return names.find((name) => this.#membersAt(node).has(name));
  }

  /** The methods, such as `connect()`, before which a value may hold nothing. */
  openersOf(node: ts.Node): string[] {
    return this.namesOfMembers(node).filter((name) => follows('opens', name));
  }

  /** Whether a value is a store that is made to be given resources. */
  takesResources(node: ts.Node): boolean {
    const { checker, resources } = this.#services;
    return [...this.#membersAt(node)].some(([name, member]) => {
      const [signature] = follows('fillsStore', name) ? checker.getTypeOfSymbol(member).getCallSignatures() : [];
      const item = signature?.parameters[0] && checker.getTypeOfSymbol(signature.parameters[0]);
      return !!item && !!resources.of(this.#services.types.elementOf(item) ?? item);
    });
  }
}
