import type { Callback, Model } from './model.js';

// A callback may commit or roll back by itself, and must if it returns no promise: `lib/execution/transaction.js`.
const managed: Callback = { runs: 'now', parameters: ['managed'], endsByPromise: true };

export const knex: readonly Model[] = [
  {
    type: { from: 'package', package: 'knex', name: 'Knex' },
    release: ['destroy'],
    // It wraps a pool, which usually lives as long as the program.
    duty: 'when-released',
    usableAfter: ['on', 'ref'],
    members: {
      // Without a callback, the result is the transaction.
      transaction: { returns: 'owned', callbacks: { 0: managed } },
    },
  },
  {
    type: { from: 'package', package: 'knex', name: 'Transaction' },
    // Not `releaseOnce`: a rollback after a failed commit is the usual way to write it.
    release: ['commit', 'rollback'],
    duty: 'always',
    usableAfter: ['isCompleted'],
    members: { savepoint: { callbacks: { 0: { ...managed, result: 'returned' } } } },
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
