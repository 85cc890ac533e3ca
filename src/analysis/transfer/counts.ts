// A counted resource. Each retain adds a duty, and a release or a move ends the latest one before the owner's own.
import type { ts } from '../../utils/typescript.js';
import type { Match } from '../core/matching.js';
import { OVER, type State } from '../core/state.js';

/** A loop that retains adds more counts than can be told apart. */
const MAX_COUNTS = 4;

export function addCount(state: State, call: ts.Node): State {
  const counts = [...(state.counts ?? []), call];
  return state === OVER || counts.length > MAX_COUNTS ? OVER : { ...state, counts };
}

/** Whether a reference is the value itself, on a path that has retained it. */
export function hasCount({ counts }: State, { reference, rest }: Match): boolean {
  return !!counts?.length && reference.role === 'self' && !rest.length;
}

export function giveUpCount(state: State): State {
  return { ...state, counts: state.counts?.slice(0, -1) };
}
