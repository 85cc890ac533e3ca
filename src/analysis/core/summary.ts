// What a routine does with one value that it is given, learned by following that value through it.
import type { Resource } from '../../contracts/resource.js';
import type { Binding } from '../../flow/graph.js';
import type { Path } from '../../utils/paths.js';
import type { ts } from '../../utils/typescript.js';
import type { Region } from './region.js';
import type { Role } from './role.js';
import type { Vacancy } from './state.js';

/** A variable as a caller knows it: a parameter's position, `this`, or one that the routine captures. */
export type Slot = number | Binding;

/** How a routine is given the value. */
export interface Entry {
  readonly slot: Slot;
  readonly path: Path;
  readonly role: Role;
  readonly resource: Resource | undefined;
  readonly isAnnotated: boolean;
}

/** A place that leads to the value when the routine returns. */
export interface Output {
  readonly slot: Slot | undefined;
  readonly path: Path;
  readonly role: Role;
  readonly isUncertain?: boolean | undefined;
  readonly isMutable?: boolean | undefined;
  /** It comes from somewhere inside what the routine was given. */
  readonly isInner?: boolean | undefined;
  readonly since?: ts.Node | undefined;
}

/** The first place of each kind of event. A `touch` is any mention, and a `use` needs the value alive. */
export type Firsts = Partial<
  Record<
    'touch' | 'use' | 'lateUse' | 'write' | 'reorder' | 'move' | 'lock' | 'handOver' | 'partRelease' | 'partMove',
    ts.Node
  >
>;

/** Where a routine gets at the value: at a region itself, as an assignment does, or through the part or view that is there. */
export interface Access {
  readonly region: Region;
  readonly isThroughPart: boolean;
}

export interface Summary extends Readonly<Firsts> {
  /** `released`, `moved` and `consumed` happen on every path, `handed` on some. `doubt` is a callee out of sight.
   * An `open` summary is not known yet: the paths through its call wait for it. */
  readonly fate: 'open' | 'kept' | 'doubt' | 'handed' | 'released' | 'moved' | 'consumed';
  /** A release on any path. */
  readonly release?: ts.Node | undefined;
  /** A missing slot is the result. */
  readonly outputs: readonly Output[];
  /** Only for an annotated value. */
  readonly writes?: readonly Access[] | undefined;
  readonly uses?: readonly Access[] | undefined;
  /** What it does to the value on some of the paths that return. */
  readonly partialFate?: 'released' | 'moved' | undefined;
  /** Work on the value goes on after the routine has returned, and no one can await it. */
  readonly lingers?: boolean;
  /** The place that it was given in may hold something else afterwards. */
  readonly isReplaced?: boolean;
  /** It assigns that place itself. */
  readonly isRefilled?: boolean;
  /** What it releases or moves, and leaves in its place. `isSure` says that it does on every path. */
  readonly vacancy?: (Vacancy & { readonly isSure: boolean }) | undefined;
  /** Where the last reference to it is overwritten while it is live. */
  readonly loss?: ts.Node | undefined;
}

export const NO_EFFECT: Summary = { fate: 'kept', outputs: [] };
export const OPEN: Summary = { fate: 'open', outputs: [] };
export const UNKNOWN_EFFECT: Summary = { fate: 'handed', outputs: [], isReplaced: true };
