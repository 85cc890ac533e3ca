/** How many questions may be open on the call stack. Deeper ones wait in the queue. */
const MAX_DEPTH = 24;

/** A question in a cycle that has not settled after this many answers gets its fallback. */
const MAX_REVISIONS = 32;

export interface Question<Answer> {
  /** What a question that is still open answers, which must claim the least. */
  readonly initial: Answer;
  /** The answer when there is no other: it must lead to no report. */
  readonly fallback: Answer;
  compute(): Answer;
  equals(a: Answer, b: Answer): boolean;
}

/** A question with its current answer. */
export class Cell<Answer> {
  answer: Answer;
  state: 'new' | 'queued' | 'open' | 'answered' = 'new';
  revisions = 0;
  readonly readers = new Set<Cell<unknown>>();

  constructor(readonly question: Question<Answer>) {
    this.answer = question.initial;
  }
}

/**
 * Answers questions that depend on each other, on demand. A question is asked again whenever an
 * answer that it read changes, so cycles settle and chains of any length use a bounded stack.
 * An answer is final only once the outermost `read` returns: cache nothing derived from one before then.
 */
export class Fixpoint {
  readonly #open: Cell<unknown>[] = [];
  readonly #queue: Cell<unknown>[] = [];
  readonly #isFailure: (error: unknown) => boolean;

  /** @param isFailure which errors give a question its fallback instead of passing through */
  constructor(isFailure: (error: unknown) => boolean) {
    this.#isFailure = isFailure;
  }

  read<Answer>(cell: Cell<Answer>): Answer {
    const reader = this.#open.at(-1);
    if (cell.state === 'new') {
      if (this.#open.length < MAX_DEPTH) this.#answer(cell);
      else this.#enqueue(cell);
    }
    if (reader) cell.readers.add(reader);
    else for (let next = this.#queue.pop(); next; next = this.#queue.pop()) this.#answer(next);
    return cell.answer;
  }

  #enqueue(cell: Cell<unknown>): void {
    if (cell.state === 'queued') return;
    cell.state = 'queued';
    this.#queue.push(cell);
  }

  #answer(cell: Cell<unknown>): void {
    cell.state = 'open';
    const answer = this.#compute(cell);
    // It has been queued again if an answer that it read has changed meanwhile.
    if ((cell.state as Cell<unknown>['state']) === 'open') cell.state = 'answered';
    if (cell.question.equals(answer, cell.answer)) return;
    cell.answer = answer;
    cell.revisions++;
    for (const reader of cell.readers) this.#enqueue(reader);
    cell.readers.clear();
  }

  #compute(cell: Cell<unknown>): unknown {
    if (cell.revisions >= MAX_REVISIONS) return cell.question.fallback;
    this.#open.push(cell);
    try {
      return cell.question.compute();
    } catch (error) {
      if (!this.#isFailure(error)) throw error;
      // To ask again would cost as much again.
      cell.revisions = MAX_REVISIONS;
      return cell.question.fallback;
    } finally {
      this.#open.pop();
    }
  }
}
