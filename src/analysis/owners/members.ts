// An index of the code that runs with an instance of one class as `this`.
import { isTeardown } from '../../contracts/teardowns.js';
import { isBareThis, operandsOf } from '../../flow/graph.js';
import { implementationOf, type Routine } from '../../utils/functions.js';
import { addTo } from '../../utils/memo.js';
import { ANY } from '../../utils/paths.js';
import { isStatic } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Project } from '../core/context.js';
import type { Entry, Summary } from '../core/summary.js';

export interface Method {
  readonly name: string;
  readonly node: ts.ClassElement;
  readonly code: ts.FunctionLikeDeclaration;
}

export class Members {
  readonly methods = new Map<Routine, Method>();
  readonly fields = new Map<string, ts.PropertyDeclaration | ts.ParameterDeclaration>();
  readonly teardowns: readonly Method[];
  readonly #users = new Map<string, Routine[]>();

  constructor(
    readonly project: Project,
    readonly type: ts.ClassLikeDeclaration,
  ) {
    for (const member of type.members) this.#add(member);
    this.teardowns = [...this.methods.values()].filter(({ name }) => isTeardown(project.contracts, type, name));
    const routines = new Set<Routine>([type, ...this.methods.keys()]);
    for (const routine of routines) {
      for (const name of this.#namesUsedIn(routine)) addTo(this.#users, name, routine);
      for (const nested of project.lowering.outlineOf(routine).nested)
        if (ts.isArrowFunction(nested)) routines.add(nested);
    }
  }

  /** The methods and closures that name `this.member`. */
  usersOf(member: string): readonly Routine[] {
    return this.#users.get(member) ?? [];
  }

  /** The routines, and whatever reaches one of them through methods that `isFollowed` accepts. */
  withCallers(routines: readonly Routine[], isFollowed: (method: Method) => boolean = () => true): Routine[] {
    const all = new Set(routines);
    for (const routine of all) {
      const method = this.methods.get(routine);
      for (const caller of method && isFollowed(method) ? this.usersOf(method.name) : []) all.add(caller);
    }
    return [...all];
  }

  isInherited(member: string): boolean {
    const { symbols, declarations } = this.project.contracts;
    const isForeign = (each: ts.Declaration): boolean => !declarations.isOwn(each, this.type);
    return (
      symbols.inherited(this.type, member, ts.SyntaxKind.ExtendsKeyword).length > 0 ||
      symbols.inherited(this.type, member).some(isForeign)
    );
  }

  /** What a routine does with what a field holds. */
  summaryOf(routine: Routine, { path, resource }: Pick<Entry, 'path' | 'resource'>): Summary {
    return this.project.summaryOf(routine, { slot: 'this', path, role: 'self', resource, isAnnotated: false });
  }

  #add(node: ts.ClassElement): void {
    for (const each of ts.isConstructorDeclaration(node) ? node.parameters : []) {
      if (ts.isParameterPropertyDeclaration(each, node)) this.fields.set(each.name.text, each);
    }
    const name = isStatic(node) ? undefined : this.project.contracts.symbols.memberName(node);
    const code = implementationOf(node);
    if (name !== undefined && code) this.methods.set(code, { name, node, code });
    else if (name !== undefined && ts.isPropertyDeclaration(node)) this.fields.set(name, node);
  }

  #namesUsedIn(routine: Routine): ReadonlySet<string> {
    const { members } = this.project.lowering.outlineOf(routine);
    if (!members.has(ANY)) return members;
    const { operations, variables } = this.project.lowering.graphOf(routine);
    const names = new Set<string>();
    for (const operation of (variables.get('this')?.mentions ?? []).flatMap((index) => operations[index] ?? [])) {
      for (const { root, path } of operandsOf(operation)) if (root.kind === 'this' && path[0]) names.add(path[0]);
      if (operation.kind === 'call' && operation.receiver && isBareThis(operation.receiver)) {
        names.add(this.project.contracts.callees.nameOf(operation.node));
      }
    }
    return names;
  }
}
