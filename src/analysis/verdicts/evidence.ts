// Which evidence each preset accepts. The reports of each kind on unseen code are in docs/accuracy.md.
import type { Project } from '../core/context.js';
import type { Evidence, Hold } from '../core/hold.js';

const ACCEPTED_BY: Readonly<Record<Evidence, 'both' | 'strict'>> = {
  stated: 'both',
  modelled: 'both',
  declared: 'both',
  derived: 'both',
  testified: 'both',
  habitual: 'both',
  registered: 'both',
  scheduled: 'both',
  cancelled: 'both',
  symbol: 'both',
  minor: 'strict',
  brief: 'strict',
  shape: 'strict',
  memory: 'strict',
};

export function isAccepted({ isStrict }: Project, hold: Hold | undefined): hold is Hold {
  return !!hold && (isStrict || ACCEPTED_BY[hold.evidence] === 'both');
}

/** Whether a hold must be ended even in a test or an entry point. */
export function isOwedEverywhere({ isStrict }: Project, { evidence }: Hold): boolean {
  return isStrict || evidence === 'stated';
}
