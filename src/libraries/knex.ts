import type { Model } from './model.js';

export const knex: readonly Model[] = [
  {
    type: { from: 'package', package: 'knex', name: 'Knex' },
    members: {
      // Without a callback, the result is the transaction. A callback does not merely borrow it: it may commit or roll
      // back by itself, and must if it returns no promise.
      transaction: { returns: 'owned', callbacks: { 0: { runs: 'now', parameters: ['managed'] } } },
    },
  },
  {
    type: { from: 'package', package: 'knex', name: 'Transaction' },
    // Not `releaseOnce`: a rollback after a failed commit is the usual way to write it.
    release: ['commit', 'rollback'],
    usableAfter: ['isCompleted'],
    members: { savepoint: { callbacks: { 0: { runs: 'now', parameters: ['managed'], result: 'returned' } } } },
  },
  // Every call gives the same transaction.
  {
    type: { from: 'package', package: 'knex', name: 'TransactionProvider' },
    members: { '()': { returns: 'unowned' } },
  },
  {
    type: { from: 'package', package: 'knex', name: ['ChainableInterface', 'BatchInsertBuilder'] },
    members: { transacting: { arguments: { 0: 'use' } } },
  },
];
