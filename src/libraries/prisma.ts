// An interactive transaction ends when its callback settles: `_transactionWithCallback` in `getPrismaClient.ts`.
import type { Model } from './model.js';

export const prisma: readonly Model[] = [
  {
    // The client is generated, into `node_modules/.prisma` or into the project. It is no resource: it connects on
    // demand, even after `$disconnect`.
    type: { from: 'shape', members: ['$connect', '$disconnect', '$transaction'] },
    members: { $transaction: { callbacks: { 0: { runs: 'now', parameters: ['borrowed'], result: 'returned' } } } },
  },
];
