import type { Model } from './model.js';

// The callback API and `mysql2/promise` use the same names. The callback of `getConnection` is given a connection only
// when it is given no error, so its parameter is not tracked.
export const mysql2: readonly Model[] = [
  {
    type: { from: 'package', package: 'mysql2', name: 'Connection' },
    release: ['end', 'destroy'],
    // `end` is queued behind the queries that have been sent.
    finishesWork: true,
    duty: 'always',
    usableAfter: ['escape', 'escapeId', 'format'],
    members: { promise: { returns: { same: 'this' } } },
  },
  {
    type: { from: 'package', package: 'mysql2', name: 'PoolConnection' },
    release: ['release', 'destroy', 'end'],
    // The pool lends it to the next caller at once, busy or not.
    finishesWork: false,
    duty: 'always',
    usableAfter: ['escape', 'escapeId', 'format'],
    members: { promise: { returns: { same: 'this' } } },
  },
  {
    type: { from: 'package', package: 'mysql2', name: ['Pool', 'PoolCluster'] },
    release: ['end'],
    // A pool usually lives as long as the program.
    duty: 'when-released',
    usableAfter: ['escape', 'escapeId', 'format'],
    members: {
      getConnection: { returns: 'owned' },
      releaseConnection: { arguments: { 0: 'release' } },
      promise: { returns: { same: 'this' } },
    },
  },
  {
    type: { from: 'package', package: 'mysql2', name: 'PoolNamespace' },
    members: { getConnection: { returns: 'owned' } },
  },
];
