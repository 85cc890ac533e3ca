// What the analysis finds. Each kind belongs to one rule, which words it.
import type { Resource } from '../../contracts/resource.js';
import type { ts } from '../../utils/typescript.js';
import type { Hold } from './hold.js';
import type { Tenure } from './origin.js';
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
  readonly how: Departure['by'] | 'never' | 'overwrite' | 'end';
}

export interface FieldLeak extends Found<'forgotten-field' | 'no-teardown' | 'overwritten-field' | 'dropped-element'> {
  readonly resource: Resource;
  readonly hold: Hold;
  /** `elements` if the field is a collection of resources, and `values` if that is a map. */
  readonly holds: 'one' | 'elements' | 'values' | 'nested';
}

export type Finding =
  | Found<'use-after-move' | 'use-after-release' | 'second-release'>
  | Found<'stored-borrow' | 'returned-borrow' | 'outlives-release' | 'pending-work'>
  | Found<'stored-temporary' | 'expired-temporary' | 'unnamed-owner'>
  | (Found<'release-of-borrow' | 'move-of-borrow'> & { readonly tenure: Tenure | 'scoped' })
  | Found<'write-through-borrow' | 'write-while-borrowed' | 'read-while-lent' | 'write-while-iterating'>
  | Leak
  | FieldLeak
  | (Found<'skipped-super'> & { readonly hold: Hold })
  | (Found<'contradiction' | 'broken-override'> & { readonly modes: readonly [string, string] })
  | (Found<'unknown-parameter' | 'unknown-method'> & { readonly range: ts.TextRange; readonly name: string })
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
