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
  {
    type: packaged('ws', ['Server', 'WebSocketServer']),
    release: ['close'],
    holds: 'server',
    duty: 'in-owner',
    usableAfter: ['*'],
    // With no port of its own, it only takes over the sockets of another server.
    members: { new: { returns: 'unowned', cases: [{ given: '0.port', returns: 'owned' }] } },
  },
];
