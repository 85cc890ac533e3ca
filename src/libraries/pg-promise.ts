import type { Behaviour, Model } from './model.js';

// The connection goes back to the pool when the callback settles. A tag or options may come first.
const scoped: Behaviour = { callbacks: { last: { runs: 'now', parameters: ['borrowed'], result: 'returned' } } };

export const pgPromise: readonly Model[] = [
  {
    type: { from: 'package', package: 'pg-promise', name: 'IBaseProtocol' },
    members: { task: scoped, taskIf: scoped, tx: scoped, txIf: scoped },
  },
  { type: { from: 'package', package: 'pg-promise', name: 'IDatabase' }, members: { connect: { returns: 'owned' } } },
  {
    type: { from: 'package', package: 'pg-promise', name: 'IConnected' },
    release: ['done'],
    // Its main use is a permanent connection for LISTEN.
    duty: 'when-released',
    releaseOnce: true,
  },
];
