// An index of the code that runs with an instance of one class as `this`.
import { operandsOf, type Graph } from '../flow/graph.js';
import { implementationOf, type Routine } from '../utils/functions.js';
import { addTo } from '../utils/memo.js';
import { hasModifier, isStatic } from '../utils/syntax.js';
import { ts } from '../utils/typescript.js';
import type { Project } from './context.js';

export interface Method {
  readonly name: string;
  readonly node: ts.ClassElement;
  readonly code: ts.FunctionLikeDeclaration;
  readonly isPrivate: boolean;
}

export class Members {
  readonly methods = new Map<Routine, Method>();
  readonly fields = new Map<string, ts.PropertyDeclaration | ts.ParameterDeclaration>();
  readonly #users = new Map<string, Routine[]>();

  constructor({ contracts, lowering }: Project, type: ts.ClassLikeDeclaration) {
    for (const node of type.members) {
      if (ts.isConstructorDeclaration(node)) {
        for (const each of node.parameters)
          if (ts.isParameterPropertyDeclaration(each, node)) this.fields.set(each.name.text, each);
      }
      const name = isStatic(node) ? undefined : contracts.symbols.memberName(node);
      if (name === undefined) continue;
      const code = implementationOf(node);
      const isPrivate = name.startsWith('#') || hasModifier(node, ts.SyntaxKind.PrivateKeyword);
      if (code) this.methods.set(code, { name, node, code, isPrivate });
      else if (ts.isPropertyDeclaration(node)) this.fields.set(name, node);
    }
    const routines = new Set<Routine>([type, ...this.methods.keys()]);
    for (const routine of routines) {
      const graph = lowering.graphOf(routine);
      for (const name of namesUsedIn(graph, contracts)) addTo(this.#users, name, routine);
      for (const nested of graph.nested) if (ts.isArrowFunction(nested)) routines.add(nested);
    }
  }

  /** The methods and closures that name `this.member`. */
  usersOf(member: string): readonly Routine[] {
    return this.#users.get(member) ?? [];
  }
}

function namesUsedIn({ operations, variables }: Graph, { callees }: Project['contracts']): Set<string> {
  const names = new Set<string>();
  for (const index of variables.get('this')?.mentions ?? []) {
    const operation = operations[index];
    if (!operation) continue;
    for (const {
      root,
      path: [name],
    } of operandsOf(operation))
      if (root.kind === 'this' && name !== undefined) names.add(name);
    if (operation.kind === 'call' && operation.receiver?.root.kind === 'this' && !operation.receiver.path.length)
      names.add(callees.nameOf(operation.node));
  }
  return names;
}
