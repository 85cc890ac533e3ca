// Whoever starts a hold must end it before it ends itself.
import type { Body, Traced } from '../core/context.js';
import type { Hold } from '../core/hold.js';
import type { End } from '../core/trace.js';

/** A value that holds something, in the routine that acquires it. */
export interface Acquired extends Traced {
  readonly body: Body;
  readonly hold: Hold;
  /** The other values of that routine. */
  readonly others: readonly Traced[];
}

export interface Owner {
  /** Whether it is this kind of owner that has the value. */
  owns(acquired: Acquired): boolean;
  /** Of the paths that leave the routine with the value held and out of reach, those that are a fault of this owner. */
  leaksOn(acquired: Acquired, paths: readonly End[]): readonly End[];
}
