import type { Behaviour, Model } from './model.js';

const sameConnection: Behaviour = { returns: { same: 'this' } };

// These give another handle on the same pool or transaction.
const handles = {
  withPlugin: sameConnection,
  withoutPlugins: sameConnection,
  withSchema: sameConnection,
  withTables: sameConnection,
};

export const kysely: readonly Model[] = [
  {
    type: { from: 'package', package: 'kysely', name: 'Kysely' },
    release: ['destroy'],
    // It wraps a pool, which usually lives as long as the program.
    duty: 'when-released',
    members: handles,
  },
  // It inherits a dispose method, which throws.
  { type: { from: 'package', package: 'kysely', name: 'Transaction' }, release: [], members: handles },
  {
    type: { from: 'package', package: 'kysely', name: ['TransactionBuilder', 'ConnectionBuilder'] },
    members: { execute: { callbacks: { 0: { runs: 'now', parameters: ['borrowed'], result: 'returned' } } } },
  },
  {
    type: { from: 'package', package: 'kysely', name: 'ControlledTransactionBuilder' },
    members: { execute: { returns: 'owned' } },
  },
  {
    type: { from: 'package', package: 'kysely', name: 'ControlledTransaction' },
    // Not `releaseOnce`: a rollback after a failed commit is the usual way to write it.
    release: ['commit', 'rollback'],
    releaseNeeds: 'execute',
    duty: 'always',
    members: {
      // It throws, and leaves the transaction open.
      '[Symbol.asyncDispose]': { receiver: 'use' },
      ...handles,
      savepoint: sameConnection,
      rollbackToSavepoint: sameConnection,
      releaseSavepoint: sameConnection,
    },
  },
  // Carries the transaction through `savepoint(name).execute()`, so that either handle can commit it.
  { type: { from: 'package', package: 'kysely', name: 'Command' }, members: { execute: sameConnection } },
  {
    type: { from: 'package', package: 'kysely', name: 'RawBuilder' },
    members: { execute: { arguments: { 0: 'use' } } },
  },
];
