import type { Model } from './model.js';
import { packaged } from './specifiers.js';

export const ioredis: readonly Model[] = [
  {
    // It connects when it is made, or with `lazyConnect` at its first command, and reconnects until it is told to stop.
    type: packaged('ioredis', ['Redis', 'Cluster']),
    release: ['disconnect', 'quit'],
    holds: 'connection',
    duty: 'when-released',
    passive: true,
    usableAfter: ['*'],
    members: { duplicate: { returns: 'owned' } },
  },
];
