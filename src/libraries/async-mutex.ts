import type { Model } from './model.js';

export const asyncMutex: readonly Model[] = [
  {
    type: { from: 'package', package: 'async-mutex', name: 'Releaser' },
    release: ['()'],
    // It may be dropped in favour of `release()` on the lock itself.
    duty: 'when-released',
    guard: true,
  },
  {
    type: {
      from: 'package',
      package: 'async-mutex',
      name: ['Mutex', 'MutexInterface', 'Semaphore', 'SemaphoreInterface'],
    },
    members: {
      // A semaphore gives `[value, releaser]`.
      acquire: { returns: 'owned' },
      runExclusive: { callbacks: { 0: { runs: 'now', result: 'returned' } } },
    },
  },
];
