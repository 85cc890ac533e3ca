// The sockets, sessions and file streams of Node's modules. Their servers are in `node.ts`.
import type { Model } from './model.js';
import { packaged } from './specifiers.js';

export const nodeStreams: readonly Model[] = [
  {
    // The other end often closes it, and what it has sent can still be read after `end()`.
    type: packaged('net', 'Socket'),
    release: ['destroy', 'end', 'destroySoon', 'resetAndDestroy'],
    holds: 'socket',
    duty: 'when-released',
    closesOnError: true,
    finishesWork: true,
    usableAfter: ['*'],
    // The loop destroys it however it ends.
    members: { '[Symbol.asyncIterator]': { receiver: 'adopt' } },
  },
  {
    // It closes its file when it has been ended, which a stream that is piped into it does.
    type: packaged('fs', 'WriteStream'),
    release: ['end', 'close', 'destroy'],
    holds: 'file',
    duty: 'when-released',
    closesOnError: true,
    finishesWork: true,
    usableAfter: ['*'],
  },
  // The standard streams are sockets too.
  { type: packaged('tty', ['ReadStream', 'WriteStream']), release: [] },
  { function: packaged('http2', 'connect'), returns: 'owned' },
  {
    // It stays open when its last request has ended.
    type: packaged('http2', 'ClientHttp2Session'),
    release: ['close', 'destroy'],
    holds: 'connection',
    duty: 'in-owner',
    usableAfter: ['*'],
  },
  {
    // Its idle sockets do not keep the process alive, and servers soon close them.
    type: packaged('http', 'Agent'),
    release: ['destroy'],
    holds: 'socket',
    minor: true,
    duty: 'when-released',
    usableAfter: ['*'],
  },
];
