import type { Budget } from './budget.js';
import { remember } from './memo.js';

/**
 * A boolean formula as a reduced, ordered binary decision diagram. Equal formulas are the same
 * object, and independent variables add to its size instead of multiplying it.
 */
export class Formula {
  readonly low: Formula;
  readonly high: Formula;

  /** Higher variables are nearer the root. The two constants have -1. */
  constructor(
    readonly id: number,
    readonly variable: number,
    low?: Formula,
    high?: Formula,
  ) {
    this.low = low ?? this;
    this.high = high ?? this;
  }
}

export const FALSE = new Formula(0, -1);
export const TRUE = new Formula(1, -1);

/** Above every id that the budget allows, so that two ids make one number. */
const ID_RANGE = 2 ** 26;

type Table = Map<number, Formula>;

/** Builds formulas over numbered variables. */
export class Formulas {
  readonly #budget: Budget;
  readonly #nodes: Table[] = [];
  readonly #unions: Table = new Map();
  readonly #assumed: Table = new Map();
  readonly #forgotten: Table = new Map();
  #count = 2;

  constructor(budget: Budget) {
    this.#budget = budget;
  }

  or(a: Formula, b: Formula): Formula {
    if (a === b || b === FALSE || a === TRUE) return a;
    if (a === FALSE || b === TRUE) return b;
    return remember(this.#unions, a.id * ID_RANGE + b.id, () => {
      if (a.variable > b.variable) return this.#node(a.variable, this.or(a.low, b), this.or(a.high, b));
      if (b.variable > a.variable) return this.#node(b.variable, this.or(a, b.low), this.or(a, b.high));
      return this.#node(a.variable, this.or(a.low, b.low), this.or(a.high, b.high));
    });
  }

  /** The formula, and also `variable === value`. */
  assume(formula: Formula, variable: number, value: boolean): Formula {
    if (formula === FALSE) return FALSE;
    if (formula.variable <= variable) {
      const rest = formula.variable < variable ? formula : formula[value ? 'high' : 'low'];
      return value ? this.#node(variable, FALSE, rest) : this.#node(variable, rest, FALSE);
    }
    return remember(this.#assumed, formula.id * ID_RANGE + variable * 2 + Number(value), () => {
      const { low, high } = formula;
      return this.#node(formula.variable, this.assume(low, variable, value), this.assume(high, variable, value));
    });
  }

  /** What the formula says about the other variables. */
  forget(formula: Formula, variable: number): Formula {
    if (formula.variable < variable) return formula;
    if (formula.variable === variable) return this.or(formula.low, formula.high);
    return remember(this.#forgotten, formula.id * ID_RANGE + variable, () => {
      return this.#node(formula.variable, this.forget(formula.low, variable), this.forget(formula.high, variable));
    });
  }

  #node(variable: number, low: Formula, high: Formula): Formula {
    this.#budget.spend();
    if (low === high) return low;
    const table = (this.#nodes[variable] ??= new Map());
    return remember(table, low.id * ID_RANGE + high.id, () => new Formula(this.#count++, variable, low, high));
  }
}
