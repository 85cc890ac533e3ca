// The things that a routine's conditions are about, and where each is tested and changed.
import { addTo, remember } from '../utils/memo.js';
import { ts } from '../utils/typescript.js';
import { NULLISH, placeKey } from './facts.js';
import type { Assign, Fact, Graph, Operation, Place } from './graph.js';

export interface Knowledge {
  /** Whether the type of an expression rules out every falsy value. */
  isAlwaysTruthy(node: ts.Node): boolean;
  /** Whether other code is likely to change a property of this name while a function is suspended. */
  changesByItself(name: string | undefined): boolean;
}

/** A condition that is true (1) or false (0), or a place that equals one of the constants it is compared with, or none (0). */
export interface Subject {
  readonly fact: Fact;
  readonly codes: Map<string, number>;
  /** The statements that test it. */
  readonly testers: Set<ts.Node>;
  /** It is compared with `null`, so `false` and `0` count as present. */
  isNullChecked: boolean;
}

/** Says that a subject has the value with this code. With no code, its value is no longer known. */
export interface Claim {
  readonly subject: Subject;
  readonly code: number | undefined;
}

function isPrivate({ root, path }: Place): boolean {
  return !path.length && root.kind !== 'outer' && !root.isAssignedByClosure;
}

function isInLoopCondition(node: ts.Node): boolean {
  const statement = ts.findAncestor(node, (each) => !ts.isExpression(each));
  return statement !== undefined && ts.isIterationStatement(statement, false);
}

function isNamed(constant: string): boolean {
  return constant.startsWith('=');
}

export class Subjects {
  /** What is so when the branch at an index is taken. */
  readonly tests = new Map<number, Claim>();
  readonly #knowledge: Knowledge;
  readonly #all = new Map<string, Subject>();
  /** The subjects that read a place or something inside it. */
  readonly #readers = new Map<string, Subject[]>();
  readonly #volatile: Subject[] = [];

  constructor({ operations }: Graph, knowledge: Knowledge) {
    this.#knowledge = knowledge;
    operations.forEach((operation, index) => {
      if (operation.kind !== 'branch' || !('fact' in operation.test)) return;
      const { node, test } = operation;
      const { fact } = test;
      // A loop that waits for other code to change something must be able to end.
      if (!fact || (!fact.reads.every(isPrivate) && isInLoopCondition(node))) return;
      const subject = remember(this.#all, fact.key, () => this.#add(fact));
      const { codes, testers } = subject;
      // The cases of one `switch` exclude each other anyway.
      testers.add(ts.isCaseClause(node) ? node.parent : node);
      subject.isNullChecked ||= test.kind === 'present' && test.isNullCheck;
      this.tests.set(index, {
        subject,
        code: fact.claim?.kind === 'equals' ? remember(codes, fact.claim.constant, () => codes.size + 1) : 1,
      });
    });
  }

  changesBy(operation: Operation): Claim[] {
    const forget = (subjects: readonly Subject[]): Claim[] => subjects.map((subject) => ({ subject, code: undefined }));
    if (operation.kind === 'await' || operation.kind === 'yield') return forget(this.#volatile);
    if (operation.kind === 'call' && operation.receiver) {
      // A method may change the size of its collection.
      const key = placeKey(operation.receiver);
      return forget([`${key}.length`, `${key}.size`].flatMap((each) => this.#readers.get(each) ?? []));
    }
    if (operation.kind !== 'assign') return [];
    return (this.#readers.get(placeKey(operation.target)) ?? []).map((subject) => {
      return {
        subject,
        code:
          subject.fact.claim && subject.fact.reads.every(isPrivate) ? this.#assigned(subject, operation) : undefined,
      };
    });
  }

  #add(fact: Fact): Subject {
    const subject = { fact, codes: new Map(), testers: new Set<ts.Node>(), isNullChecked: false };
    for (const { root, path } of fact.reads) {
      for (let length = 0; length <= path.length; length++)
        addTo(this.#readers, placeKey({ root, path: path.slice(0, length) }), subject);
    }
    const isVolatile = (place: Place): boolean =>
      !isPrivate(place) &&
      (place.root.isAssignedByClosure || this.#knowledge.changesByItself(place.path.at(-1) ?? place.root.name));
    if (fact.reads.some(isVolatile)) this.#volatile.push(subject);
    return subject;
  }

  #assigned({ fact, codes, isNullChecked }: Subject, { constant, source, form }: Assign): number | undefined {
    if (fact.claim?.kind === 'equals') {
      // A named constant may equal a literal.
      const isDistinct =
        constant &&
        (constant === NULLISH || [...codes.keys()].every((each) => isNamed(each) === isNamed(constant.text)));
      return constant && (codes.get(constant.text) ?? (isDistinct ? 0 : undefined));
    }
    if (!constant)
      return form === 'assign' && source?.root.kind === 'temporary' && this.#knowledge.isAlwaysTruthy(source.node)
        ? 1
        : undefined;
    const isAmbiguous = isNamed(constant.text) || (!constant.isTruthy && constant !== NULLISH && isNullChecked);
    return isAmbiguous ? undefined : Number(constant.isTruthy);
  }
}
