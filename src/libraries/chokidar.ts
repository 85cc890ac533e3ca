import type { Model } from './model.js';
import { packaged } from './specifiers.js';

export const chokidar: readonly Model[] = [
  { function: packaged('chokidar', 'watch'), returns: 'owned' },
  {
    type: packaged('chokidar', 'FSWatcher'),
    release: ['close'],
    holds: 'watcher',
    // Watching until the process ends is normal.
    duty: 'in-owner',
    // Before version 6, `add()` opens it again.
    usableAfter: ['*'],
  },
];
