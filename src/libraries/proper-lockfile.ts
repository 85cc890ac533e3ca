import type { Model } from './model.js';
import { packaged } from './specifiers.js';

export const properLockfile: readonly Model[] = [
  { function: packaged('proper-lockfile', ['lock', 'lockSync']), returns: 'owned' },
  {
    // The function that they return, whose type has no name. A timer keeps the lock fresh until it is called.
    type: packaged('proper-lockfile', '()'),
    release: ['()'],
    releaseOnce: true,
    holds: 'lock',
    // It may be dropped in favour of `unlock()`.
    duty: 'when-released',
    guard: true,
  },
];
