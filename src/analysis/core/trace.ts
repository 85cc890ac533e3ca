import type { Exit, Variable } from '../../flow/graph.js';
import { HERE } from '../../utils/paths.js';
import type { Call } from '../../utils/syntax.js';
import type { ts } from '../../utils/typescript.js';
import type { Finding } from './findings.js';
import { isExceptional, type Reference, type State } from './state.js';
import type { Access, Firsts } from './summary.js';

/** How one path ended. With no exit, a loop acquired the next value with this one lost. */
export interface End {
  readonly state: State;
  readonly exit: Exit | undefined;
}

/** Whether the code spells out a way of leaving, unlike a failure that merely may happen. */
export function isSpeltOut({ state: { departure } }: End): boolean {
  return !isExceptional(departure) || departure?.by === 'throw';
}

function accessBy({ role, region = HERE }: Reference): [string, Access] {
  const isThroughPart = role !== 'self';
  return [[isThroughPart, ...region].join(), { isThroughPart, region }];
}

/** Everything that happened to one value in one routine. Findings and summaries are both read from it. */
export class Trace {
  /** Faults that show at once. Leaks show only at the end. */
  readonly findings: Finding[] = [];
  readonly ends: End[] = [];
  /** The releases, with the state before each. An uncertain one may have released another element, or not happened yet. */
  readonly releases: {
    readonly node: ts.Node;
    readonly state: State;
    readonly isUncertain: boolean;
    readonly isOfOwner?: boolean;
  }[] = [];
  /** For each callee out of sight that was given the value, the ones before it. */
  readonly doubts = new Map<ts.Node, Set<ts.Node>>();
  /** The calls of the routine's own parameters that were given the value. */
  readonly lendings: { readonly call: ts.Node; readonly parameter: number; readonly position: number }[] = [];
  /** The calls that an annotation lends the value to until their promises settle. */
  readonly borrowers = new Map<ts.Node, Pick<Reference, 'isMutable' | 'region'>>();
  /** The calls whose work was still pending at a release. */
  readonly unfinished = new Set<ts.Node>();
  /** Where an element that may be the value is kept or given away. */
  readonly picks: ts.Node[] = [];
  /** The calls of its own methods. */
  readonly ownCalls = new Set<Call>();
  /** The calls and closures whose result took it over, to release it later. */
  readonly wrappers = new Set<ts.Node>();
  /** The local collection that it was put in. */
  list: Variable | undefined;
  hasEndedPart = false;
  readonly first: Firsts = {};
  readonly writes = new Map<string, Access>();
  readonly uses = new Map<string, Access>();

  noteWrite(reference: Reference, node: ts.Node): void {
    this.note('write', node);
    this.writes.set(...accessBy(reference));
  }

  noteUse(reference: Reference): void {
    this.uses.set(...accessBy(reference));
  }

  /** To release or move an `Owned` part is to write to the value. */
  noteEndOfPart(part: Reference, node: ts.Node): void {
    this.noteWrite(part, node);
    this.hasEndedPart = true;
  }

  note(event: keyof Firsts, node: ts.Node): void {
    this.first[event] ??= node;
  }
}
