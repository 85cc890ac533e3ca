import type { Model } from './model.js';

export const pg: readonly Model[] = [
  {
    type: { from: 'package', package: 'pg', name: 'Pool' },
    release: ['end'],
    // A pool usually lives as long as the program.
    duty: 'when-released',
    releaseOnce: true,
    usableAfter: ['on', 'once'],
    // The callback form gives a client only when it gives no error, so its parameter is not tracked.
    members: { connect: { returns: 'owned' } },
  },
  {
    type: { from: 'package', package: 'pg', name: 'PoolClient' },
    release: ['release'],
    holds: 'connection',
    startedBy: [],
    duty: 'always',
    releaseOnce: true,
    usableAfter: ['escapeIdentifier', 'escapeLiteral'],
  },
  {
    type: { from: 'package', package: 'pg', name: 'Client' },
    release: ['end'],
    holds: 'connection',
    startedBy: ['connect'],
    duty: 'when-released',
    usableAfter: ['escapeIdentifier', 'escapeLiteral'],
    members: {
      connect: { returns: { same: 'this' } },
    },
  },
];
