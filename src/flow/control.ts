// Where abrupt jumps go, and what runs on the way: `using` releases and `finally` blocks.
import { HERE } from '../utils/paths.js';
import type { ts } from '../utils/typescript.js';
import type { Builder } from './builder.js';
import { equalsFact } from './facts.js';
import type { Label, Operand, Scoped } from './graph.js';

/** Where a jump ends, and how many frames still enclose it there. */
interface Destination {
  readonly label: Label;
  readonly depth: number;
}

/** A way out of a `try` block. */
type Way = Destination | 'throw' | 'normal';

/** A frame's landing pad exists only if something throws into it. */
interface Pad {
  pad?: Label;
}

type Frame =
  | { readonly kind: 'target'; readonly names: readonly string[]; break: Destination; continue?: Destination }
  | ({ readonly kind: 'catch' } & Pad)
  | ({ readonly kind: 'using'; readonly release: Scoped } & Pad)
  | ({ readonly kind: 'finally'; readonly entry: Label; readonly ways: Way[]; readonly way: Operand } & Pad);

type Finally = Extract<Frame, { kind: 'finally' }>;

/** The name of a loop or `switch` as the target of a `break` or `continue` that has no label. */
export const INNERMOST = '';

export class Control {
  readonly returned: Label = { index: -1 };
  readonly thrown: Label = { index: -1 };
  readonly #builder: Builder;
  readonly #frames: Frame[] = [];
  readonly #return: Destination = { label: this.returned, depth: 0 };
  #catches = 0;

  constructor(builder: Builder) {
    this.#builder = builder;
  }

  /** Where an exception goes from here. */
  throwing(): { handler: Label; isCaught: boolean } {
    const frame = this.#frames.findLast((each) => each.kind !== 'target');
    return { handler: frame ? (frame.pad ??= { index: -1 }) : this.thrown, isCaught: this.#catches > 0 };
  }

  throw(node: ts.Node): void {
    this.#builder.goto(this.throwing().handler, node);
  }

  return(node: ts.Node): void {
    this.#jump(this.#return, node);
  }

  /** A jump with no target does not compile, and is lowered to nothing. */
  leave(by: 'break' | 'continue', name: string, node: ts.Node): void {
    const frame = this.#frames.findLast((each) => each.kind === 'target' && each.names.includes(name) && each[by]);
    const destination = frame?.kind === 'target' ? frame[by] : undefined;
    if (destination) this.#jump(destination, node);
  }

  withTarget(names: readonly string[], end: Label, again: Label | undefined, lower: () => void): void {
    const depth = this.#frames.length;
    const frame: Frame = { kind: 'target', names, break: { label: end, depth } };
    if (again) frame.continue = { label: again, depth };
    this.#frames.push(frame);
    lower();
    this.#frames.pop();
  }

  /** Lowers a `try` block, and returns the label that its `catch` must have if anything can reach it. */
  withCatch(lower: () => void): Label | undefined {
    const frame: Frame = { kind: 'catch' };
    this.#frames.push(frame);
    this.#catches++;
    lower();
    this.#catches--;
    this.#frames.pop();
    return frame.pad;
  }

  /**
   * The `finally` block is lowered once. Each way in records itself in a variable, which is tested
   * after the block like any other flag, so nesting costs no copies and loses no precision.
   */
  withFinally(node: ts.Node, lowerBody: () => void, lowerFinally: () => void): void {
    const builder = this.#builder;
    const way = { root: builder.newVariable('temporary', ''), path: HERE, node };
    const frame: Finally = { kind: 'finally', entry: { index: -1 }, ways: [], way };
    this.#frames.push(frame);
    lowerBody();
    this.#frames.pop();
    this.#enter(frame, 'normal', node);
    if (frame.pad) {
      builder.place(frame.pad);
      this.#enter(frame, 'throw', node);
    }
    builder.place(frame.entry);
    lowerFinally();
    // Once the way is taken it is forgotten, or the conditions would grow with the depth of nesting.
    const forget = (): void => {
      builder.assign(way, undefined);
    };
    frame.ways.forEach((each, number) => {
      if (each === 'normal') return;
      const [taken, other] = [{ index: -1 }, { index: -1 }];
      const fact = equalsFact(way, String(number));
      builder.branch({ kind: 'compare', sides: [way], isEquality: true, fact }, node, taken, other);
      builder.place(taken);
      forget();
      if (each === 'throw') this.throw(node);
      else this.#jump(each, node);
      builder.place(other);
    });
    forget();
  }

  /** Releases a `using` variable when the enclosing `withScope` is left. */
  releaseAtExit(release: Scoped): void {
    this.#frames.push({ kind: 'using', release });
  }

  withScope(node: ts.Node, lower: () => void): void {
    const builder = this.#builder;
    const depth = this.#frames.length;
    lower();
    if (this.#frames.length === depth) return;
    const scoped = this.#frames.splice(depth).filter((frame) => frame.kind === 'using');
    scoped.reverse();
    for (const { release } of scoped) builder.emit(release);
    if (!scoped.some(({ pad }) => pad)) return;
    const end = { index: -1 };
    builder.goto(end, node);
    for (const { pad, release } of scoped) {
      if (pad) builder.place(pad);
      builder.emit(release);
    }
    this.throw(node);
    builder.place(end);
  }

  #jump(destination: Destination, node: ts.Node): void {
    for (const frame of this.#frames.slice(destination.depth).reverse()) {
      if (frame.kind === 'using') this.#builder.emit(frame.release);
      if (frame.kind === 'finally') {
        this.#enter(frame, destination, node);
        return;
      }
    }
    this.#builder.goto(destination.label, node);
  }

  #enter(frame: Finally, way: Way, node: ts.Node): void {
    if (!frame.ways.includes(way)) frame.ways.push(way);
    this.#builder.assign(frame.way, undefined, 'assign', { text: String(frame.ways.indexOf(way)), isTruthy: true });
    this.#builder.goto(frame.entry, node);
  }
}
