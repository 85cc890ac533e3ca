import type { Model } from './model.js';
import { alike, packaged } from './specifiers.js';

// The modules of `lodash-es`, and packages such as `lodash.debounce`, take their types from these.
export const lodash: readonly Model[] = [
  {
    type: packaged('lodash', 'LoDashStatic'),
    members: alike(['debounce', 'throttle'], { callbacks: { 0: { runs: 'later' } }, cancelledBy: 'cancel' }),
  },
  { type: packaged('lodash', 'DebouncedFunc'), members: { flush: { receiver: 'release' } }, usableAfter: ['*'] },
];
