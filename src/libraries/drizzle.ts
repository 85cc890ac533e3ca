// The facts are those of `transaction` in each driver's `session.js`, such as `drizzle-orm/node-postgres/session.js`.
import type { Model } from './model.js';

export const drizzle: readonly Model[] = [
  {
    // Each driver's database and transaction extend one of these. `rollback` only throws, so it is no release.
    type: {
      from: 'package',
      package: 'drizzle-orm',
      name: ['PgDatabase', 'MySqlDatabase', 'BaseSQLiteDatabase', 'SingleStoreDatabase', 'GelDatabase'],
    },
    members: { transaction: { callbacks: { 0: { runs: 'now', parameters: ['borrowed'], result: 'returned' } } } },
  },
];
