// The written type of an expression, and of the place that it is given to.
import { parameterAt, routineAround } from '../utils/functions.js';
import { memoize } from '../utils/memo.js';
import { ANY } from '../utils/paths.js';
import {
  isAssignment,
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
import { Callees } from './callees.js';
import { follows } from './conventions.js';
import { declarationsOf, Symbols } from './symbols.js';
import { typeNodeOf, UNBOUND, writtenAt, WrittenTypes, type Bindings, type Written } from './written-types.js';

/** How many initialisers are followed to find a written type. */
const MAX_STEPS = 12;

interface Services {
  readonly symbols: Symbols;
  readonly written: WrittenTypes;
  readonly callees: Callees;
}

function isAssigned(node: ts.Node): boolean {
  return isAssignment(node.parent) && node.parent.left === node;
}

export class WrittenPlaces {
  readonly #services: Services;

  constructor(services: Services) {
    this.#services = services;
  }

  /** The declaration that a name refers to. What is assigned to an accessor goes into its setter's parameter. */
  declarationOf(node: ts.Node): ts.Declaration | undefined {
    if (!ts.isMemberName(node) && !ts.isPropertyAccessExpression(node)) return undefined;
    const declarations = declarationsOf(this.#services.symbols.at(node));
    const setter = isAssigned(node) ? declarations.find(ts.isSetAccessor) : undefined;
    return setter?.parameters[0] ?? declarations.find(typeNodeOf) ?? declarations[0];
  }

  isAccessor(node: ts.Node): boolean {
    const { symbols } = this.#services;
    return declarationsOf(symbols.destructuredInto(node) ?? symbols.at(node)).some(ts.isAccessor);
  }

  typeOf(node: ts.Node, steps = 0): Written | undefined {
    if (steps > MAX_STEPS) return undefined;
    const { written, callees } = this.#services;
    const follow = (inner: ts.Node): Written | undefined => this.typeOf(inner, steps + 1);
    if (ts.isAsExpression(node) && written.annotationsIn(writtenAt(node)).length) return writtenAt(node);
    if (ts.isNewExpression(node)) return { node, bindings: UNBOUND };
    if (ts.isCallExpression(node)) return writtenAt(callees.of(node).declaration, this.#bindingsAfter(node, steps));
    if (ts.isElementAccessExpression(node)) return written.memberOf(follow(node.expression), keyOfAccess(node));
    if (isThis(node)) {
      const type = ts.findAncestor(node, ts.isClassLike);
      return type && { node: type, bindings: UNBOUND };
    }
    const declaration = this.declarationOf(node);
    if (declaration && ts.isFunctionLike(declaration) && !ts.isAccessor(declaration))
      return { node: declaration, bindings: UNBOUND };
    if (ts.isPropertyAccessExpression(node)) {
      if (!declaration) return written.memberOf(follow(node.expression), node.name.text);
      if (typeNodeOf(declaration)) return writtenAt(declaration, written.bindingsOf(follow(node.expression)));
    }
    if (declaration) return writtenAt(declaration) ?? this.#initialTypeOf(declaration, follow);
    if (isClosure(node)) return { node, bindings: UNBOUND };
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

  /** The written type that an expression, or a member of an object literal, is given to. */
  contextOf(expression: ts.Node): Written | undefined {
    const { written, callees } = this.#services;
    const value = outermost(expression);
    const { parent } = value;
    if (ts.isObjectLiteralExpression(parent)) {
      const { name } = value as ts.ObjectLiteralElement;
      return name && written.memberOf(this.contextOf(parent), keyOfName(name));
    }
    if (ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent)) return this.contextOf(parent);
    if (ts.isArrayLiteralExpression(parent)) return written.memberOf(this.contextOf(parent), ANY);
    if (isAssignment(parent)) return parent.right === value ? this.typeOf(parent.left) : undefined;
    if (ts.isReturnStatement(parent)) return writtenAt(routineAround(parent));
    if (ts.isArrowFunction(parent)) return parent.body === value ? writtenAt(parent) : undefined;
    if (!isCall(parent))
      return ts.isVariableDeclaration(parent) || ts.isPropertyDeclaration(parent) ? writtenAt(parent) : undefined;
    const position = parent.arguments?.indexOf(value as ts.Expression) ?? -1;
    const { declaration, behaviour } = callees.of(parent);
    const parameter = position < 0 ? undefined : parameterAt(declaration, position);
    return writtenAt(parameter, behaviour ? UNBOUND : this.bindingsAt(parent));
  }

  readonly bindingsAt = memoize((call: Call) => this.#bindingsAfter(call, 0));

  /**
   * The type arguments of a call and of its receiver, as written. An inferred one binds nothing. A container of owned
   * values only lends those that it shows.
   */
  #bindingsAfter(call: Call, steps: number): Bindings {
    const { written, callees } = this.#services;
    const { declaration, behaviour, name } = callees.of(call);
    const self = { node: call, bindings: UNBOUND };
    if (ts.isNewExpression(call)) return written.bindingsOf(self);
    const all = written.bindingsOf(this.typeOf(receiverOf(call) ?? call.expression, steps + 1));
    const isShown = !behaviour && follows('visits', name);
    const inherited = isShown ? new Map([...all].filter(([, type]) => written.modeAt(type) !== 'Owned')) : all;
    return declaration && call.typeArguments ? new Map([...inherited, ...written.bind(declaration, self)]) : inherited;
  }
}
