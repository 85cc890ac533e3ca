// A routine as a list of a few operations on places. Control falls through to the next operation
// unless one names a label. Operations are in source order, so only loops jump backwards.
import type { Routine } from '../utils/functions.js';
import type { Path } from '../utils/paths.js';
import type { Call } from '../utils/syntax.js';
import type { ts } from '../utils/typescript.js';

/** What identifies a variable across routines: its declared name, or the text of `this` or of a global. */
export type Binding = ts.Identifier | string;

export interface Variable {
  readonly id: number;
  /** `outer` is declared in an enclosing function or at module level. `result` holds what is being returned. */
  readonly kind: 'temporary' | 'local' | 'parameter' | 'outer' | 'this' | 'result';
  readonly name: string;
  readonly binding: Binding | undefined;
  /** The operations that name it, ascending. */
  readonly mentions: number[];
  /** No operation after this one can read it. */
  liveUntil: number;
  /** The closures that capture it. */
  readonly captors: Closure[];
  /** Whether this routine assigns it after its declaration. */
  isReassigned: boolean;
  isAssignedByClosure: boolean;
}

export interface Place {
  readonly root: Variable;
  readonly path: Path;
}

/** A place, with the source that names it. */
export interface Operand extends Place {
  readonly node: ts.Node;
}

export interface Argument extends Operand {
  readonly position: number;
}

export interface Label {
  index: number;
}

export interface Constant {
  readonly text: string;
  readonly isTruthy: boolean;
}

/** A condition that keeps its value until one of the places that it reads is assigned. */
export interface Fact {
  /** The same for the same condition, and for all comparisons of one place with constants. */
  readonly key: string;
  readonly reads: readonly Place[];
  /** Set when the fact says that its one place is truthy, or equals a constant. */
  readonly claim?: { readonly kind: 'present' } | { readonly kind: 'equals'; readonly constant: string };
}

export type Test =
  | { readonly kind: 'unknown' }
  /** Truthy, or not nullish. The two differ only for values that own nothing. */
  | { readonly kind: 'present'; readonly subject: Operand; readonly isNullCheck: boolean; readonly fact?: Fact }
  | { readonly kind: 'compare'; readonly sides: readonly Operand[]; readonly isEquality: boolean; readonly fact?: Fact }
  /** Whether a `switch` can match none of its cases. */
  | { readonly kind: 'unmatched'; readonly statement: ts.SwitchStatement };

interface Base<Kind extends string, Node extends ts.Node = ts.Node> {
  readonly kind: Kind;
  readonly node: Node;
}

interface Throwing {
  readonly handler: Label;
  /** Whether a `catch` of this routine encloses it. */
  readonly isCaught: boolean;
}

/** Makes `target` name what `source` names, or nothing that is tracked. */
export interface Assign extends Base<'assign'> {
  readonly target: Operand;
  readonly source: Operand | undefined;
  readonly constant?: Constant | undefined;
  /** `spread` adds the source's members to the target's. */
  readonly form: 'declare' | 'assign' | 'spread';
}

export interface Invoke extends Base<'call', Call>, Throwing {
  readonly target: Operand;
  /** The function value, unless it is a method. */
  readonly callee: Operand | undefined;
  readonly receiver: Operand | undefined;
  readonly args: readonly Argument[];
}

export interface Closure extends Base<'closure', Routine> {
  readonly index: number;
  readonly target: Operand;
  readonly captures: readonly Variable[];
}

export interface Suspend extends Base<'await' | 'yield'>, Throwing {
  readonly target: Operand;
  readonly source: Operand | undefined;
}

export interface Branch extends Base<'branch'> {
  readonly test: Test;
  readonly whenTrue: Label;
  readonly whenFalse: Label;
}

/** Starts a `for…of`. */
export interface Iterate extends Base<'iterate', ts.ForOfStatement> {
  readonly target: Operand;
  readonly source: Operand;
}

/** Takes the next element of a `for…of`, or leaves it. */
export interface Advance extends Base<'advance', ts.ForOfStatement> {
  readonly target: Operand;
  readonly source: Operand;
  readonly done: Label;
}

/**
 * `read` computes with a value, `inspect` asks for its type, `give` hands it to code out of sight
 * (a JSX element, a template tag, a `throw`), and `discard` is `void`.
 */
export interface Touch extends Base<'read' | 'inspect' | 'give' | 'discard'> {
  readonly source: Operand;
}

/** A `using` declaration (`scope`), and the release when its block ends (`dispose`). */
export interface Scoped extends Base<'scope' | 'dispose', ts.VariableDeclaration> {
  readonly source: Operand;
}

export interface Goto extends Base<'goto'> {
  readonly to: Label;
}

/** Marks the start of an abrupt jump, so that a report can name it. */
export interface Leave extends Base<'leave'> {
  readonly by: 'return' | 'throw' | 'break' | 'continue';
}

/** Makes a new object or array. Assignments to its members follow. */
export interface Create extends Base<'create', ts.Expression> {
  readonly target: Operand;
}

export interface Exit extends Base<'exit'> {
  readonly isThrow: boolean;
}

export type Operation =
  | Base<'enter'>
  /** Ends a path that an assertion rules out. */
  | Base<'halt'>
  | Assign
  | Create
  | Invoke
  | Closure
  | Suspend
  | Branch
  | Iterate
  | Advance
  | Touch
  | Scoped
  | Goto
  | Leave
  | Exit;

/** The operations from `start` up to, but not including, `end`. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Graph {
  readonly routine: Routine;
  readonly operations: readonly Operation[];
  readonly variables: ReadonlyMap<Binding, Variable>;
  /** A rest parameter is one variable. A destructured one has no name. */
  readonly parameters: readonly Variable[];
  readonly result: Variable;
  /** Stands for every outer variable that the routine does not name, but a callee may. */
  readonly elsewhere: Variable;
  /** Statements that branch, innermost first. */
  readonly forks: readonly Span[];
}

/** The places that an operation reads or writes. */
export function operandsOf(operation: Operation): readonly Operand[] {
  switch (operation.kind) {
    case 'assign':
    case 'await':
    case 'yield':
    case 'iterate':
    case 'advance':
      return operation.source ? [operation.source, operation.target] : [operation.target];
    case 'call':
      return [...inputsOf(operation), operation.target];
    case 'closure':
      return [...operation.captures.map((root) => ({ root, path: [], node: operation.node })), operation.target];
    case 'create':
      return [operation.target];
    case 'branch':
      if (operation.test.kind === 'present') return [operation.test.subject];
      return operation.test.kind === 'compare' ? operation.test.sides : [];
    case 'read':
    case 'inspect':
    case 'give':
    case 'discard':
    case 'scope':
    case 'dispose':
      return [operation.source];
    case 'enter':
    case 'halt':
    case 'goto':
    case 'leave':
    case 'exit':
      return [];
  }
}

export function inputsOf({ callee, receiver, args }: Invoke): readonly Operand[] {
  const first = callee ?? receiver;
  return first ? [first, ...args] : args;
}

/** The place at `path` inside `operand`. */
export function within(operand: Operand, path: Path, node = operand.node): Operand {
  return { root: operand.root, path: path.length ? [...operand.path, ...path] : operand.path, node };
}

export function isBareThis({ root, path }: Place): boolean {
  return root.kind === 'this' && !path.length;
}

export function operandAt({ receiver, args }: Invoke, source: 'this' | number): Operand | undefined {
  return source === 'this' ? receiver : args.find(({ position }) => position === source);
}
