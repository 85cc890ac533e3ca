// What the analysis finds. Each kind belongs to one rule, which words it.
import type { Resource } from '../../contracts/resource.js';
import type { Path } from '../../utils/paths.js';
import type { ts } from '../../utils/typescript.js';
import type { Hold } from './hold.js';
import type { Tenure } from './origin.js';
import type { Registration } from './registration.js';
import type { Departure } from './state.js';

interface Found<Kind extends string> {
  readonly kind: Kind;
  /** Where the report goes. */
  readonly at: ts.Node;
  /** What names the value. */
  readonly subject: ts.Node;
  /** The other place that matters. */
  readonly other: ts.Node;
}

export interface Leak extends Found<'leak'> {
  readonly resource: Resource;
  readonly hold: Hold;
  /** The code sets it going and wants it to go on, so that no repair may end it there. */
  readonly isMeantToRun: boolean;
  /** Where it is inside what `subject` names. */
  readonly inside?: Path | undefined;
  /** It is an effect's or a component's to end. */
  readonly isInEffect: boolean;
  readonly how: Departure['by'] | 'never' | 'overwrite' | 'end';
}

export interface FieldLeak extends Found<'forgotten-field' | 'no-teardown' | 'overwritten-field' | 'dropped-element'> {
  readonly resource: Resource;
  readonly hold: Hold;
  /** Where it is inside the field, if `holds` does not say. */
  readonly inside?: Path | undefined;
  /** `elements` if the field is a collection of resources, and `values` if that is a map. */
  readonly holds: 'one' | 'elements' | 'values' | 'nested';
}

/** Something that is still running when its owner ends. `at` is the call that starts it. */
export interface LooseTie extends Found<'loose-tie'> {
  readonly hold: Hold;
  readonly how:
    /** The end of that owner, at `other`, does not end it. */
    | 'effect'
    | 'component'
    | 'object'
    | 'handle'
    /** A promise settles at `other`, or a race is won. */
    | 'operation'
    | 'race'
    /** The routine is left at `other`. */
    | 'exit'
    /** Each run of `other` starts another. */
    | 'again'
    /** It starts after the cleanup at `other` may have run. */
    | 'late'
    /** A stream's reader, at `other`, may stop before its end. */
    | 'unread';
  /** A listener has the first, and a value the second. */
  readonly registration?: Registration | undefined;
  readonly resource?: Resource | undefined;
}

/** A removal, `at`, that is meant for the registration at `other` and cannot undo it. */
export interface Mismatch extends Found<'mismatch'> {
  /** `action` if it adds the listener again. */
  readonly part: 'source' | 'event' | 'handler' | 'capture' | 'action';
  readonly added: Registration;
  readonly removed: Registration;
}

export type Finding =
  | LooseTie
  | Mismatch
  | Found<'use-after-move' | 'use-after-release' | 'second-release'>
  | Found<'stored-borrow' | 'returned-borrow' | 'wrong-lender' | 'outlives-release' | 'pending-work'>
  | Found<'stored-temporary' | 'expired-temporary' | 'unnamed-owner'>
  | (Found<'release-of-borrow' | 'move-of-borrow'> & { readonly tenure: Tenure | 'scoped' })
  /** An `Owned` member of a lent object is gone, and nothing takes its place. */
  | (Found<'gap'> & { readonly isMove: boolean })
  /** A count is added and never given up, or a function value does not fit the contract of its place, at `other`. */
  | Found<'open-count' | 'takes-lent' | 'keeps-lent' | 'writes-lent' | 'drops-given' | 'gives-lent' | 'gives-unwanted'>
  | Found<'write-through-borrow' | 'write-while-borrowed' | 'read-while-lent' | 'write-while-iterating'>
  | Leak
  | FieldLeak
  | (Found<'skipped-super'> & { readonly hold: Hold })
  | (Found<'contradiction' | 'broken-override'> & { readonly modes: readonly [string, string] })
  | (Found<'unknown-parameter' | 'unknown-method'> & { readonly range: ts.TextRange; readonly name: string })
  | Found<'unknown-lender' | 'wider-lenders'>
  | (Found<'manual-scope'> & { readonly isAsync: boolean })
  /** With no error, the code is over the limit. */
  | (Found<'not-checked'> & { readonly error: unknown });

export type Kind = Finding['kind'];

type WithKind<Each, Wanted> = Each extends { readonly kind: infer Own }
  ? Wanted & Own extends never
    ? never
    : Each & { readonly kind: Wanted }
  : never;

export type FindingOf<Wanted extends Kind> = WithKind<Finding, Wanted>;
