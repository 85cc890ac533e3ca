// Whoever starts a hold must end it before it ends itself.
import type { Body, Project, Traced } from '../core/context.js';
import type { LooseTie } from '../core/findings.js';
import type { Evidence, Hold } from '../core/hold.js';
import type { End } from '../core/trace.js';
import type { Tie } from './ties.js';

/** A value that holds something, in the routine that acquires it. */
export interface Acquired extends Traced {
  readonly body: Body;
  readonly hold: Hold;
  /** The other values of that routine. */
  readonly others: readonly Traced[];
}

/** How an owner ends with a tie still running, and what shows that to matter. */
export interface Looseness extends Pick<LooseTie, 'how' | 'other'> {
  /** Missing for a value, which has a hold of its own. */
  readonly evidence?: Evidence;
}

/** A kind of owner answers for values that their routine loses, for ties that it leaves behind, or for both. */
export interface Owner {
  /** Whether it is this kind of owner that has the value. */
  owns?(acquired: Acquired): boolean;
  /** Of the paths that leave the routine with the value held and out of reach, those that are a fault of this owner. */
  leaksOn?(acquired: Acquired, paths: readonly End[]): readonly End[];
  /** How it leaves a tie running, if the tie is this kind of owner's and it does. */
  leavesLoose?(project: Project, tie: Tie): Looseness | undefined;
}
