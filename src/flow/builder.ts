import type { Routine } from '../utils/functions.js';
import { remember } from '../utils/memo.js';
import { HERE } from '../utils/paths.js';
import type { ts } from '../utils/typescript.js';
import { Control } from './control.js';
import {
  operandsOf,
  type Assign,
  type Binding,
  type Constant,
  type Graph,
  type Label,
  type Operand,
  type Operation,
  type Span,
  type Test,
  type Touch,
  type Variable,
} from './graph.js';
import type { Outline } from './outline.js';
import { ownerOf, type Resolver } from './scopes.js';

export interface Lowering {
  readonly resolve: Resolver;
  readonly outlineOf: (routine: Routine) => Outline;
  readonly graphOf: (routine: Routine) => Graph;
}

export function newLabel(): Label {
  return { index: -1 };
}

/** Collects the operations and variables of one routine. */
export class Builder {
  readonly control: Control = new Control(this);
  readonly parameters: Variable[] = [];

  readonly result: Variable;
  readonly #operations: Operation[] = [];
  readonly #named = new Map<Binding, Variable>();
  #variables = 0;
  readonly #forks: Span[] = [];
  /** The variables that each open loop names, innermost last. */
  readonly #loops: Set<Variable>[] = [];

  constructor(
    readonly routine: Routine,
    readonly lowering: Lowering,
  ) {
    this.result = this.newVariable('result', 'result');
  }

  get position(): number {
    return this.#operations.length;
  }

  emit(operation: Operation): void {
    const index = this.#operations.push(operation) - 1;
    for (const { root } of operandsOf(operation)) {
      if (root.mentions.at(-1) !== index) root.mentions.push(index);
      root.liveUntil = Math.max(root.liveUntil, index);
      this.#loops.at(-1)?.add(root);
    }
  }

  place(label: Label): Label {
    label.index = this.position;
    return label;
  }

  goto(to: Label, node: ts.Node): void {
    this.emit({ kind: 'goto', node, to });
  }

  branch(test: Test, node: ts.Node, whenTrue: Label, whenFalse: Label): void {
    this.emit({ kind: 'branch', node, test, whenTrue, whenFalse });
  }

  assign(target: Operand, source: Operand | undefined, form: Assign['form'] = 'declare', constant?: Constant): void {
    if (form === 'assign' && !target.path.length) target.root.isReassigned = true;
    this.emit({ kind: 'assign', node: target.node, target, source, form, constant });
  }

  touch(kind: Touch['kind'], source: Operand | undefined): void {
    if (source) this.emit({ kind, node: source.node, source });
  }

  /** Lowers code that branches and rejoins at its end. */
  fork(lower: () => void): void {
    const start = this.position;
    lower();
    this.#forks.push({ start, end: this.position });
  }

  /** Lowers the repeated part of a loop. A variable from before it may be read again in the next round. */
  repeat(lower: (head: Label) => void): void {
    const head = this.place(newLabel());
    const named = new Set<Variable>();
    this.#loops.push(named);
    lower(head);
    this.#loops.pop();
    for (const variable of named) {
      if (variable.kind === 'temporary' && (variable.mentions[0] ?? 0) >= head.index) continue;
      variable.liveUntil = Math.max(variable.liveUntil, this.position);
      if ((variable.mentions[0] ?? 0) < head.index) this.#loops.at(-1)?.add(variable);
    }
  }

  newVariable(kind: Variable['kind'], name: string, binding?: Binding): Variable {
    const variable: Variable = {
      id: this.#variables++,
      kind,
      name,
      binding,
      mentions: [],
      liveUntil: kind === 'temporary' || kind === 'local' ? 0 : Infinity,
      captors: [],
      isReassigned: false,
      isAssignedByClosure: false,
    };
    if (binding) this.#named.set(binding, variable);
    return variable;
  }

  temporary(node: ts.Node): Operand {
    return { root: this.newVariable('temporary', ''), path: HERE, node };
  }

  variable(binding: Binding): Variable {
    return remember(this.#named, binding, () => {
      if (typeof binding === 'string') return this.newVariable(binding === 'this' ? 'this' : 'outer', binding, binding);
      return this.newVariable(ownerOf(binding) === this.routine ? 'local' : 'outer', binding.text, binding);
    });
  }

  named(identifier: ts.Identifier): Operand {
    return { root: this.variable(this.lowering.resolve(identifier) ?? identifier.text), path: HERE, node: identifier };
  }

  self(node: ts.Node): Operand {
    return { root: this.variable('this'), path: HERE, node };
  }

  finish(): Graph {
    const { routine, parameters, result } = this;
    const operations = this.#operations;
    const elsewhere = this.newVariable('outer', '');
    return { routine, operations, variables: this.#named, parameters, result, elsewhere, forks: this.#forks };
  }
}
