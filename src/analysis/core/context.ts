// What the parts of the analysis share.
import type { Contracts } from '../../contracts/contracts.js';
import type { Resource } from '../../contracts/resource.js';
import type { Lowering } from '../../flow/builder.js';
import type { Graph } from '../../flow/graph.js';
import type { Mentions } from '../../flow/mentions.js';
import type { Solver } from '../../flow/solver.js';
import type { Routine } from '../../utils/functions.js';
import type { Path } from '../../utils/paths.js';
import type { ts } from '../../utils/typescript.js';
import type { Hold } from './hold.js';
import type { Origin } from './origin.js';
import type { Entry, Summary } from './summary.js';
import type { Trace } from './trace.js';

/** A resource at `path` in a result, which is the caller's to release. */
export interface Product extends Pick<Origin, 'maker' | 'testimony' | 'isAnnotated'> {
  readonly path: Path;
  readonly resource: Resource;
  readonly duty: NonNullable<Origin['duty']>;
  readonly isPromised?: boolean | undefined;
}

/** A value, and all that happened to it in the routine where it appeared. */
export interface Traced {
  readonly origin: Origin;
  readonly trace: Trace;
}

/** A routine lends a resource to the callback in `parameter`, as the argument at `position`, and later releases it. */
export interface Lending {
  readonly parameter: number;
  readonly position: number;
  readonly resource: Resource | undefined;
  /** Whether it waits for the callback's promise first. */
  readonly waits: boolean;
}

/** What a routine does with the resources that it acquires. */
export interface Production {
  readonly fresh: readonly Product[];
  /** Its result stays in a cache for good, and so must not be released. */
  readonly isCached: boolean;
  /** The parameter whose result is all that it ever returns. */
  readonly returnsResultOf?: number | undefined;
  readonly lendings: readonly Lending[];
}

/** What a routine may release or move. */
export interface Ended {
  readonly fields: ReadonlySet<string>;
  readonly hasParameter: boolean;
  /** Anything that is not a field of `this`. */
  readonly hasOther: boolean;
}

/** The analysis of one program. */
export interface Project {
  readonly contracts: Contracts;
  readonly lowering: Lowering;
  readonly isStrict: boolean;
  /** The working directory. */
  readonly root: string;
  summaryOf(routine: Routine, entry: Entry): Summary;
  productionOf(routine: Routine): Production;
  /** The resources that a routine acquires. Ask only while no summary is being computed. */
  acquiredIn(routine: Routine): readonly Traced[];
  /** What an acquired value holds, if anything. Likewise. */
  holdOf(origin: Origin): Hold | undefined;
  /** What an instance holds, given its class and that one's bases. Likewise. */
  holdOfClass(classes: readonly ts.ClassLikeDeclaration[]): Hold | undefined;
  /** What a routine may release or move, itself or through helpers at most `depth` calls deep. */
  endedBy(routine: Routine, depth: number): Ended;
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
