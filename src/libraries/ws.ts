import type { Model } from './model.js';
import { packaged } from './specifiers.js';

export const ws: readonly Model[] = [
  {
    type: packaged('ws', 'WebSocket'),
    release: ['close', 'terminate'],
    holds: 'connection',
    duty: 'when-released',
    closesOnError: true,
    usableAfter: ['*'],
  },
];
