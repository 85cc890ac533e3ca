// What a value keeps from being undone by the garbage collector, and how that is known.
import type { ts } from '../../utils/typescript.js';

/** Why a value is taken to hold something, strongest first. */
export const EVIDENCE = [
  /** An annotation, a tag or the user's model. */
  'stated',
  /** A shipped model. */
  'modelled',
  /** A dispose method that the project declares with no body. */
  'declared',
  /** Code in sight reaches a hold. */
  'derived',
  /** The code releases this very value elsewhere. */
  'testified',
  /** The code releases others like it: its siblings in a class, or nearly all in the program. */
  'habitual',
  /** A listener or a subscription, on a source that outlives its owner. */
  'registered',
  /** A one-shot timer that starts itself again, or that has lost a race. */
  'scheduled',
  /** A one-shot timer whose owner keeps its id and cancels it elsewhere. */
  'cancelled',
  /** It has a dispose symbol, and is plainly dropped. */
  'symbol',
  /** A model says that its loss is seldom worth a fix. */
  'minor',
  /** Such a timer that is soon over, or that only changes its owner. */
  'brief',
  /** It has a dispose method, and nothing more is known. */
  'shape',
  /** Its release only clears memory. */
  'memory',
] as const;

export type Evidence = (typeof EVIDENCE)[number];

/** A release that shows a value to be a resource. */
export interface Testimony {
  readonly evidence: 'testified' | 'habitual';
  readonly witness: ts.Node;
}

export interface Hold {
  readonly evidence: Evidence;
  /** It is of a kind that programs leave running on purpose, like a server, a timer or a listener. */
  readonly isLasting: boolean;
  /** It may well be mere memory, so only a path that the code spells out is worth a report. */
  readonly isSlight?: boolean | undefined;
  /** Its code is in sight, and has shown no more than this. */
  readonly isInSight?: boolean | undefined;
  /** While it is held, the process cannot end. */
  readonly keepsAlive?: boolean | undefined;
  /** The value holds nothing until one of these methods is called. */
  readonly startedBy?: readonly string[] | undefined;
  /** The acquisition inside the value that it rests on. */
  readonly inner?: { readonly node: ts.Node; readonly noun: string | undefined } | undefined;
  /** The release of another value that testifies for this one. */
  readonly witness?: ts.Node | undefined;
}

/** The hold with the best evidence. Of equals, one that must be released comes before one that may last. */
export function strongest(holds: readonly (Hold | undefined)[]): Hold | undefined {
  const rank = ({ evidence, isLasting }: Hold): number => EVIDENCE.indexOf(evidence) * 2 + Number(isLasting);
  return holds.filter((hold) => hold !== undefined).sort((a, b) => rank(a) - rank(b))[0];
}

/** Whether there is more to a hold than the form of its type, and enough to matter. */
export function isFounded(hold: Hold | undefined): hold is Hold {
  return !!hold && hold.evidence !== 'minor' && hold.evidence !== 'shape' && hold.evidence !== 'memory';
}

export function areSameHold(a: Hold | undefined, b: Hold | undefined): boolean {
  return a?.evidence === b?.evidence && a?.isLasting === b?.isLasting && a?.startedBy?.join() === b?.startedBy?.join();
}
