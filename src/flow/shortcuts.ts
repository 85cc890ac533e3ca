// Lets the solver pass over code that cannot affect a state, so that following one value costs in
// proportion to its own uses and not to the length of the function.
import type { Graph, Span } from './graph.js';

interface Region extends Span {
  readonly outer: Region | undefined;
}

export class Shortcuts {
  /** The first operation, from each one on, that cannot be passed over. */
  readonly #stops: Int32Array;
  /** The innermost region around each operation that control enters at its start and leaves only at its end. */
  readonly #regions: (Region | undefined)[] = [];

  /** @param isBarrier whether an operation matters to every state, or can leave the statement around it */
  constructor({ operations, forks }: Graph, isBarrier: (index: number) => boolean) {
    const count = operations.length;
    const nextBarrier = new Int32Array(count + 1).fill(count);
    for (let index = count - 1; index >= 0; index--)
      nextBarrier[index] = isBarrier(index) ? index : (nextBarrier[index + 1] ?? count);
    const closed = forks.filter(({ start, end }) => start < end && (nextBarrier[start] ?? 0) >= end);
    closed.sort((a, b) => a.start - b.start || b.end - a.end);

    const ends = new Map<number, number>();
    let open: Region | undefined;
    for (let index = 0, next = 0; index < count; index++) {
      while (open && open.end <= index) open = open.outer;
      for (let span = closed[next]; span?.start === index; span = closed[++next]) {
        open = { ...span, outer: open };
        if (!ends.has(index)) ends.set(index, span.end);
      }
      this.#regions.push(open);
    }

    this.#stops = new Int32Array(count + 1).fill(count);
    for (let index = count - 1; index >= 0; index--) {
      const kind = operations[index]?.kind;
      const isStop = nextBarrier[index] === index || kind === 'branch' || kind === 'goto';
      const resume = ends.get(index) ?? (isStop ? undefined : index + 1);
      this.#stops[index] = resume === undefined ? index : (this.#stops[resume] ?? count);
    }
  }

  /** The outermost region around an operation. */
  regionAt(index: number): Span | undefined {
    let region = this.#regions[index];
    while (region?.outer) region = region.outer;
    return region;
  }

  /** The next operation to run from `index`, for a state that nothing before `mention` affects. */
  next(index: number, mention: number): number {
    const stop = this.#stops[index] ?? index;
    if (stop <= mention) return stop;
    let entry = mention;
    for (let region = this.#regions[mention]; region && region.start >= index; region = region.outer)
      entry = region.start;
    return entry;
  }
}
