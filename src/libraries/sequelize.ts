// From `lib/sequelize.js` and `lib/transaction.js` of Sequelize.
import type { Behaviour, Model } from './model.js';
import { alike, packaged } from './specifiers.js';

// An operation is lent its transaction through its options, and never ends it.
const operation: Behaviour = { arguments: { '*.transaction': 'use' } };

const READS = ['count', 'findAll', 'findAndCountAll', 'findByPk', 'findOne', 'reload'];
const WRITES = [
  'bulkCreate',
  'create',
  'decrement',
  'destroy',
  'findOrCreate',
  'increment',
  'save',
  'update',
  'upsert',
];

export const sequelize: readonly Model[] = [
  {
    // Its pool is empty until the first query.
    type: packaged('sequelize', 'Sequelize'),
    release: ['close'],
    holds: 'connection',
    startedBy: ['authenticate', 'query', 'sync', 'transaction'],
    duty: 'in-owner',
    usableAfter: ['*'],
    members: {
      query: { ...operation, fails: true },
      // Without a callback, the result is the transaction. A callback may roll back by itself before it throws.
      transaction: { returns: 'owned', callbacks: { last: { runs: 'now', parameters: ['managed'] } } },
    },
  },
  {
    // Not `releaseOnce`, although a second end throws: the manual has a rollback in the `catch` around each commit.
    type: packaged('sequelize', 'Transaction'),
    release: ['commit', 'rollback'],
    holds: 'connection',
  },
  { type: packaged('sequelize', 'Model'), members: alike([...READS, ...WRITES], operation) },
];
