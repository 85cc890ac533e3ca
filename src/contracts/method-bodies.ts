// What the methods of a class do, as far as their syntax shows.
import { implementationOf, parametersOf } from '../utils/functions.js';
import { memoizeWeakly } from '../utils/memo.js';
import {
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
import { declarationsOf } from './symbols.js';

export type Members = ReadonlyMap<string, ts.Symbol>;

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

/** Whether a method belongs to a class that raises events. */
export function isOfEmitter(member: ts.Symbol | undefined): boolean {
  const type = codeOf(member)?.parent;
  return (
    !!type &&
    ts.isClassLike(type) &&
    type.members.some(({ name }) => name && ts.isIdentifier(name) && follows('emits', name.text))
  );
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

export function needsArgument(member: ts.Symbol | undefined): boolean {
  const [first] = parametersOf(codeOf(member));
  return !!first && !first.questionToken && !first.initializer && !first.dotDotDotToken;
}

export function onlySetsFlags(member: ts.Symbol | undefined): boolean {
  const setsFlag = (statement: ts.Statement): boolean =>
    ts.isExpressionStatement(statement) &&
    isAssignment(statement.expression) &&
    statement.expression.right.kind === ts.SyntaxKind.TrueKeyword;
  const statements = statementsOf(member);
  return statements.length > 0 && statements.every(setsFlag);
}

const callsIn = memoizeWeakly((node: ts.Node) => descendants(node, isCall));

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

  /** The calls that a method makes, itself or through other methods of its object. */
  callsFrom(name: string, members: Members): Call[] {
    const names = new Set([name]);
    const calls: Call[] = [];
    for (const each of names) {
      const code = codeOf(members.get(each));
      for (const call of code ? callsIn(code) : []) {
        calls.push(call);
        if (isOnSelf(call)) names.add(this.#callees.nameOf(call));
      }
    }
    return calls;
  }

  /** Whether a method does nothing but clear the object's own memory, and make calls that `isAlsoHarmless` accepts. */
  onlyForgets(name: string, members: Members, isAlsoHarmless: (call: Call) => boolean = () => false): boolean {
    const isHarmless = (call: Call): boolean => {
      const called = this.#callees.nameOf(call);
      if (isOnSelf(call)) return !isSuper(rootOf(call.expression)) && !!codeOf(members.get(called));
      if (isAlsoHarmless(call)) return true;
      const file = this.#callees.of(call).declaration?.getSourceFile();
      return !!file && this.#program.isSourceFileDefaultLibrary(file) && /\blib\.es/.test(file.fileName);
    };
    const code = codeOf(members.get(name));
    // An empty method is a placeholder: it tells nothing.
    if (!code?.body || !ts.isClassLike(code.parent) || !descendants(code.body, ts.isExpression).length) return false;
    const writesOwn = descendants(code, isAssignment).every(({ left }) => isThis(rootOf(left)));
    return writesOwn && this.callsFrom(name, members).every(isHarmless);
  }
}
