// From `data-source/DataSource.js` and `driver/postgres/PostgresQueryRunner.js` of TypeORM.
import type { Behaviour, Model } from './model.js';
import { packaged } from './specifiers.js';

// These fail when the connection is lost, and the driver then gives it back by itself.
const failsWithConnection: Behaviour = { fails: false };

export const typeorm: readonly Model[] = [
  {
    type: packaged('typeorm', 'DataSource'),
    release: ['destroy'],
    holds: 'connection',
    startedBy: ['initialize'],
    duty: 'in-owner',
    // It can be initialized again.
    usableAfter: ['*'],
    members: { initialize: { returns: { same: 'this' } }, createQueryRunner: { returns: 'owned' } },
  },
  {
    // It takes a connection from the pool when it first needs one.
    type: packaged('typeorm', 'QueryRunner'),
    release: ['release'],
    holds: 'connection',
    startedBy: ['connect', 'startTransaction', 'query'],
    members: {
      query: { fails: true },
      startTransaction: failsWithConnection,
      rollbackTransaction: failsWithConnection,
      manager: { returns: { same: 'this' } },
    },
  },
];
