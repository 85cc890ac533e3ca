// Its `fetch`, `WebSocket` and `EventSource` are in `web.ts`.
import type { Behaviour, Model } from './model.js';
import { packaged } from './specifiers.js';

const consumes: Behaviour = { receiver: 'consume' };

export const undici: readonly Model[] = [
  // Clients, pools and agents. They connect on demand, and close a socket that has been idle for a few seconds.
  { type: packaged('undici', 'Dispatcher'), release: ['close', 'destroy'], holds: 'connection', minor: true },
  { function: packaged('undici', 'getGlobalDispatcher'), returns: 'unowned' },
  { function: packaged('undici', 'setGlobalDispatcher'), arguments: { 0: 'adopt' } },
  {
    type: packaged('undici', 'BodyReadable'),
    members: { arrayBuffer: consumes, blob: consumes, bytes: consumes, json: consumes, text: consumes },
  },
];
