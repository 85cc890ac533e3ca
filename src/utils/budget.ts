/** Thrown when one function needs more work than the limit allows. */
export class OverBudget extends Error {}

/** Counts steps of work, not time, so that the outcome is the same on every machine. */
export class Budget {
  #left: number;

  constructor(steps: number) {
    this.#left = steps;
  }

  spend(steps = 1): void {
    this.#left -= steps;
    if (this.#left < 0) throw new OverBudget();
  }
}

/** Whether an error says that the code is too big or too deeply nested to analyse. */
export function isExhaustion(error: unknown): boolean {
  return error instanceof OverBudget || (error instanceof RangeError && error.message.includes('call stack'));
}
