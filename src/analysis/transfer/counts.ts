// A counted resource. Each retain adds a duty, and a release or a move ends the latest one before the owner's own.
import type { ts } from '../../utils/typescript.js';
import type { Match } from '../core/matching.js';
import { OVER, type Reference, type State } from '../core/state.js';

/** A loop that retains adds more counts than can be told apart. */
const MAX_COUNTS = 4;

function keyOfCounted({ role, region }: Reference): string {
  return `${role} ${region?.join('.') ?? ''}`;
}

export function addCount(state: State, reference: Reference, call: ts.Node): State {
  const { counts = [], innerCounts = [] } = state;
  if (state === OVER || counts.length + innerCounts.length >= MAX_COUNTS) return OVER;
  return reference.role === 'self'
    ? { ...state, counts: [...counts, call] }
    : { ...state, innerCounts: [...innerCounts, { key: keyOfCounted(reference), call }] };
}

/** Whether a reference is the value, or a part or view of it, on a path that has retained that. */
export function hasCount({ counts, innerCounts }: State, { reference, rest }: Match): boolean {
  if (rest.length) return false;
  return reference.role === 'self'
    ? !!counts?.length
    : !!innerCounts?.some(({ key }) => key === keyOfCounted(reference));
}

export function giveUpCount(state: State, reference: Reference): State {
  const { counts, innerCounts = [] } = state;
  return reference.role === 'self'
    ? { ...state, counts: counts?.slice(0, -1) }
    : {
        ...state,
        innerCounts: innerCounts.toSpliced(
          innerCounts.findLastIndex(({ key }) => key === keyOfCounted(reference)),
          1,
        ),
      };
}
