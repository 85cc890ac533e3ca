// Postgres.js, from its `src/index.js` and the comments in its declarations.
import type { Model } from './model.js';
import { packaged } from './specifiers.js';

export const postgres: readonly Model[] = [
  { function: packaged('postgres', 'postgres'), returns: 'owned' },
  {
    // A pool usually lives as long as the program. Its `close()` only ends the connections that it has by then.
    type: packaged('postgres', 'Sql'),
    release: ['end', 'close'],
    holds: 'connection',
    duty: 'in-owner',
    usableAfter: ['*'],
    members: { reserve: { returns: 'owned' } },
  },
  { type: packaged('postgres', 'ReservedSql'), release: ['release'], holds: 'connection', duty: 'always' },
  // Before version 4, this extends the pool.
  { type: packaged('postgres', 'TransactionSql'), release: [] },
];
