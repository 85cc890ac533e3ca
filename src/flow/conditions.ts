// Which combinations of a routine's conditions can hold. Only a subject that is tested twice, or
// tested and assigned, gets variables: the others correlate with nothing.
import { FALSE, type Formula, type Formulas } from '../utils/formulas.js';
import { addTo, remember } from '../utils/memo.js';
import { Partition } from '../utils/partition.js';
import type { Graph, Span } from './graph.js';
import { Subjects, type Claim, type Knowledge, type Subject } from './subjects.js';

/** Subjects that can bear on each other. `SHARED` bears on where control goes, and so on every value. */
export type Group = Subject | Span | typeof SHARED;

export const SHARED = 'shared';

/** The groups that one run of the solver keeps track of. Of the others, every outcome is possible. */
export interface Slice {
  readonly groups: ReadonlySet<Group>;
  /** The operations that change one of their subjects, ascending. */
  readonly changes: readonly number[];
}

export class Conditions {
  readonly #formulas: Formulas;
  readonly #tests = new Map<number, Claim>();
  readonly #changes = new Map<number, readonly Claim[]>();
  /** The variables that spell each subject's code in binary. */
  readonly #bits = new Map<Subject, readonly number[]>();
  readonly #partition = new Partition<Group>();
  readonly #changesByGroup = new Map<Group, number[]>();
  #variables = 0;

  /** @param regionAt the outermost statement around an operation that branches but has only one way out */
  constructor(graph: Graph, formulas: Formulas, knowledge: Knowledge, regionAt: (index: number) => Span | undefined) {
    this.#formulas = formulas;
    const subjects = new Subjects(graph, knowledge);
    const changes = subjects.tests.size ? graph.operations.map((operation) => subjects.changesBy(operation)) : [];
    const known = new Set(changes.flat().flatMap(({ subject, code }) => (code === undefined ? [] : subject)));
    const matters = ({ subject }: Claim): boolean => known.has(subject) || subject.testers.size > 1;
    changes.forEach((all, index) => {
      const [test, operation, region] = [subjects.tests.get(index), graph.operations[index], regionAt(index)];
      if (test && matters(test)) {
        this.#tests.set(index, test);
        this.#number(test.subject);
        // The variable of a `finally` block decides where control goes next.
        this.#partition.join(
          test.subject,
          test.subject.fact.reads[0]?.root.kind === 'temporary' ? SHARED : (region ?? SHARED),
        );
      }
      const relevant = all.filter(matters);
      if (relevant.length) this.#changes.set(index, relevant);
      for (const { subject } of relevant) {
        if (operation?.kind !== 'assign' || operation.form !== 'declare') this.#number(subject);
        if (region) this.#partition.join(subject, region);
      }
    });
    for (const [index, claims] of this.#changes) {
      for (const { subject } of claims) addTo(this.#changesByGroup, this.groupOf(subject), index);
    }
  }

  get groups(): ReadonlySet<Group> {
    return new Set([...this.#bits.keys()].map((subject) => this.groupOf(subject)));
  }

  groupOf(member: Group): Group {
    return this.#partition.leaderOf(member);
  }

  slice(members: Iterable<Group>): Slice {
    const groups = new Set([SHARED, ...members].map((member) => this.groupOf(member as Group)));
    return {
      groups,
      changes: [...groups].flatMap((group) => this.#changesByGroup.get(group) ?? []).sort((a, b) => a - b),
    };
  }

  changesAt(index: number): boolean {
    return this.#changes.has(index);
  }

  /** What holds after an operation, on the edge where its test, if it has one, comes out as `outcome`. */
  after(index: number, outcome: boolean, before: Formula, { groups }: Slice): Formula {
    if (!this.#variables) return before;
    const test = this.#tests.get(index);
    if (test) return groups.has(this.groupOf(test.subject)) ? this.#assume(before, test, outcome) : before;
    let formula = before;
    for (const change of this.#changes.get(index) ?? []) {
      if (!groups.has(this.groupOf(change.subject))) continue;
      for (const bit of this.#number(change.subject)) formula = this.#formulas.forget(formula, bit);
      if (change.code !== undefined) formula = this.#assume(formula, change, true);
    }
    return formula;
  }

  /** Variables are numbered as they come into play, which keeps related ones together. */
  #number(subject: Subject): readonly number[] {
    return remember(this.#bits, subject, () =>
      Array.from(Math.max(subject.codes.size, 1).toString(2), () => this.#variables++),
    );
  }

  #assume(before: Formula, { subject, code = 0 }: Claim, holds: boolean): Formula {
    const formulas = this.#formulas;
    const isSet = (place: number): boolean => ((code >> place) & 1) === 1;
    const bits = this.#number(subject);
    if (holds) return bits.reduce((formula, bit, place) => formulas.assume(formula, bit, isSet(place)), before);
    return bits.reduce(
      (formula, bit, place) => formulas.or(formula, formulas.assume(before, bit, !isSet(place))),
      FALSE,
    );
  }
}
