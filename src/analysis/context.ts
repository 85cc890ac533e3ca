// What the parts of the analysis share.
import type { Contracts } from '../contracts/contracts.js';
import type { Resource } from '../contracts/resources.js';
import type { Lowering } from '../flow/builder.js';
import type { Graph } from '../flow/graph.js';
import type { Mentions } from '../flow/mentions.js';
import type { Solver } from '../flow/solver.js';
import type { Duty } from '../libraries/model.js';
import type { Routine } from '../utils/functions.js';
import type { Origin } from './origin.js';
import type { Entry, Summary } from './summary.js';
import type { Trace } from './trace.js';

/** What a routine does with the resources that it acquires. */
export interface Production {
  /** `fresh` is the caller's to release. `cached` stays in a cache for good, and so must not be released. */
  readonly result: { readonly kind: 'fresh'; readonly duty: Duty } | { readonly kind: 'cached' | 'other' };
  /** The callbacks that it lends a resource to, and later releases it. */
  readonly lendings: readonly {
    readonly parameter: number;
    readonly position: number;
    readonly waits: boolean;
    readonly resource: Resource | undefined;
  }[];
}

/** The analysis of one program. */
export interface Project {
  readonly contracts: Contracts;
  readonly lowering: Lowering;
  readonly isStrict: boolean;
  summaryOf(routine: Routine, entry: Entry): Summary;
  productionOf(routine: Routine): Production;
  /** Prepares a routine for following values through it. */
  open(routine: Routine): Body;
}

export interface Body {
  readonly project: Project;
  readonly graph: Graph;
  readonly mentions: Mentions;
  /** Made on first use: most routines have nothing to follow. */
  readonly solver: () => Solver;
}

/** The following of one value through one routine. */
export interface Tracker {
  readonly project: Project;
  readonly body: Body;
  readonly origin: Origin;
  readonly trace: Trace;
  /** The operation that is being run. */
  index: number;
}
