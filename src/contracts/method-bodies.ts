// What the methods of a class do, as far as their syntax shows.
import { implementationOf } from '../utils/functions.js';
import {
  callsIn,
  descendants,
  hasModifier,
  isAssignment,
  isCall,
  isClosure,
  isSuper,
  isThis,
  lastName,
  receiverOf,
  rootOf,
  type Call,
} from '../utils/syntax.js';
import { ts } from '../utils/typescript.js';
import type { Callees } from './callees.js';
import { follows } from './conventions.js';
import type { Undoing } from './resource.js';
import { declarationsOf } from './symbols.js';

export type MemberTable = ReadonlyMap<string, ts.Symbol>;

export function codeOf(member: ts.Symbol | undefined): ts.FunctionLikeDeclaration | undefined {
  return declarationsOf(member)
    .map(implementationOf)
    .find((each) => each);
}

export function isOnSelf(call: Call): boolean {
  const receiver = receiverOf(call);
  return receiver !== undefined && (isThis(receiver) || isSuper(receiver));
}

/** Whether a call is in a loop or a callback of its method. */
export function isRepeated(call: Call): boolean {
  const around = ts.findAncestor(call, (node) => ts.isIterationStatement(node, false) || ts.isFunctionLike(node));
  return !!around && (!ts.isFunctionLike(around) || isCall(around.parent));
}

function statementsOf(member: ts.Symbol | undefined): readonly ts.Statement[] {
  const body = codeOf(member)?.body;
  return body && ts.isBlock(body) ? body.statements : [];
}

/** A method that is private, or that throws at once, is not for a holder to call. */
export function isOffered(member: ts.Symbol | undefined): boolean {
  const [first] = statementsOf(member);
  return (
    !(first && ts.isThrowStatement(first)) &&
    !declarationsOf(member).some((each) => hasModifier(each, ts.SyntaxKind.PrivateKeyword))
  );
}

/** Whether a class listens for something and then releases itself, so that its holder need not. */
export function releasesItself(type: ts.Node | undefined, releases: readonly string[]): boolean {
  if (!type || !ts.isClassLike(type) || type.getSourceFile().isDeclarationFile) return false;
  return callsIn(type).some((call) => {
    if (!isOnSelf(call) || !releases.includes(lastName(call.expression) ?? '')) return false;
    const callback = ts.findAncestor(call, ts.isFunctionLike);
    return (
      !!callback &&
      isClosure(callback) &&
      isCall(callback.parent) &&
      follows('listens', lastName(callback.parent.expression))
    );
  });
}

export class MethodBodies {
  readonly #program: ts.Program;
  readonly #callees: Callees;

  constructor(program: ts.Program, callees: Callees) {
    this.#program = program;
    this.#callees = callees;
  }

  /** The code that a method runs: its own, and that of the other methods of its object that it calls. */
  #codeFrom(name: string, members: MemberTable): ts.Node[] {
    const all = new Set<ts.Node | undefined>([codeOf(members.get(name))]);
    for (const code of all) {
      for (const call of code ? callsIn(code).filter(isOnSelf) : []) all.add(this.#targetOf(call, members));
    }
    return [...all].filter((code) => code !== undefined);
  }

  #targetOf(call: Call, members: MemberTable): ts.Node | undefined {
    if (!isSuper(rootOf(call.expression))) return codeOf(members.get(this.#callees.nameOf(call)));
    const { declaration } = this.#callees.of(call);
    return declaration && implementationOf(declaration);
  }

  /** The calls that a method makes, itself or through other methods of its object. */
  callsFrom(name: string, members: MemberTable): Call[] {
    return this.#codeFrom(name, members).flatMap(callsIn);
  }

  /** What a method changes. `onlyForgets` judges its calls of other objects. */
  undoingOf(name: string, members: MemberTable, onlyForgets: (call: Call) => boolean): Undoing {
    const code = this.#codeFrom(name, members);
    if (!code.length) return 'outside';
    const [calls, writes] = [code.flatMap(callsIn), code.flatMap((each) => descendants(each, isAssignment))];
    if (!calls.length && !writes.length) return 'nothing';
    const staysInside = (call: Call): boolean =>
      isOnSelf(call) ? !!this.#targetOf(call, members) : this.#isBuiltIn(call) || onlyForgets(call);
    return writes.every(({ left }) => isThis(rootOf(left))) && calls.every(staysInside) ? 'memory' : 'outside';
  }

  #isBuiltIn(call: Call): boolean {
    const file = this.#callees.of(call).declaration?.getSourceFile();
    return !!file && this.#program.isSourceFileDefaultLibrary(file) && /\blib\.es/.test(file.fileName);
  }
}
