// Finds the operations that name a place. A class's `this` is named everywhere, so members are indexed apart.
import { addTo, memoize } from '../utils/memo.js';
import { ANY } from '../utils/paths.js';
import { firstAtLeast } from '../utils/sorted.js';
import { operandsOf, type Graph, type Place, type Variable } from './graph.js';

const NONE: readonly number[] = [];

export class Mentions {
  readonly #graph: Graph;

  constructor(graph: Graph) {
    this.#graph = graph;
  }

  /** The first operation from `index` on that may name the place, or infinity. */
  next(place: Place, index: number): number {
    let first = Infinity;
    for (const list of this.#listsOf(place)) first = Math.min(first, list[firstAtLeast(list, index)] ?? Infinity);
    return first;
  }

  all(place: Place): readonly number[] {
    return this.#listsOf(place).flat();
  }

  #listsOf({ root, path: [key] }: Place): readonly (readonly number[])[] {
    if (key === undefined || key === ANY || root.mentions.length < 16) return [root.mentions];
    const byKey = this.#byKey(root);
    return [byKey.get(key) ?? NONE, byKey.get(ANY) ?? NONE];
  }

  readonly #byKey = memoize((root: Variable) => {
    const lists = new Map<string, number[]>();
    for (const index of root.mentions) {
      const operation = this.#graph.operations[index];
      for (const operand of operation ? operandsOf(operation) : []) {
        if (operand.root === root) addTo(lists, operand.path[0] ?? ANY, index);
      }
    }
    return lists;
  });
}
