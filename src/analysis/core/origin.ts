import type { Authority, Resource } from '../../contracts/resource.js';
import type { Operand, Operation, Place } from '../../flow/graph.js';
import type { Duty } from '../../libraries/model.js';
import type { Routine } from '../../utils/functions.js';
import type { Path } from '../../utils/paths.js';
import type { Call } from '../../utils/syntax.js';
import type { ts } from '../../utils/typescript.js';
import type { Testimony } from './hold.js';
import type { Role } from './role.js';

/** What the routine may do with a value. */
export type Tenure =
  | 'owned'
  | 'borrowed'
  | 'borrowedMut'
  | 'shared'
  | 'temporary'
  /** It stays with its owner, in a cache, a collection or the object that lends it for writing. */
  | 'kept'
  /** A borrowed result: it lives as long as its lender, which is followed separately. */
  | 'lent'
  | 'unknown';

/** Where a value first appears in a routine. */
export interface Origin {
  /** The operation after which `place` holds it. */
  readonly index: number;
  readonly place: Operand;
  /** The field that the call also puts it in, as an element. */
  readonly collector?: Operand;
  readonly tenure: Tenure;
  readonly role?: Role;
  readonly resource?: Resource | undefined;
  /** Set if the routine must release it. `if-thrown` is a guess from the fact that the routine does release it. */
  readonly duty?: Duty | 'if-thrown' | undefined;
  readonly isAnnotated?: boolean | undefined;
  /** Set if a model says that the routine owns it. */
  readonly authority?: Authority | undefined;
  /** The function in sight that acquired it and returned it. */
  readonly maker?: Routine | undefined;
  /** Set if it is a resource only because code releases it, or others like it. */
  readonly testimony?: Testimony | undefined;
  /** Set if it is no value but a listener: says whether an operation takes that off, or gives away a function that does. */
  readonly isEndedBy?: ((operation: Operation) => boolean) | undefined;
  /** It is idle until one of these methods is called. */
  readonly startedBy?: readonly string[] | undefined;
  /** The members that still work after a move, if it is no resource. */
  readonly usableAfter?: readonly string[];
  /** It is a collection with no contract of its own, which is followed only for its `Owned` elements. */
  readonly isContainer?: boolean;
  /** It belongs to someone else, but releasing it is allowed. */
  readonly mayRelease?: boolean;
  /** The call that gives it has already released it. */
  readonly releasedAt?: ts.Node;
  readonly isPromised?: boolean;
  /** The operation at `index` reads it from `place`, and the next read gives another. */
  readonly isRead?: boolean;
  /** It is one of the elements that a spread, or its like, takes from an iterator. */
  readonly isGathered?: boolean;
  /** Where it is inside what `place.node` names. */
  readonly inside?: Path;
  /** For a temporary, what gave it. */
  readonly source?: Place | undefined;
  /** For the parameter of a callback, the call that lends it, and whether that waits for the callback's promise. */
  readonly lender?: { readonly call: Call; readonly waits: boolean } | undefined;
}

/** Whether the routine must not release or move it. */
export function isForeign({ tenure }: Origin): boolean {
  return tenure !== 'owned' && tenure !== 'unknown';
}

/** Whether it must be given back when the routine ends. */
export function isOnLoan({ tenure }: Origin): boolean {
  return tenure === 'borrowed' || tenure === 'borrowedMut' || tenure === 'temporary';
}

/** Whether an annotation makes the routine its owner, so that no guess may end that duty. */
export function isStatedOwner({ isAnnotated, tenure }: Origin): boolean {
  return isAnnotated === true && tenure === 'owned';
}
