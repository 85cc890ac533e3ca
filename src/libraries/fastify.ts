import type { Model } from './model.js';
import { packaged } from './specifiers.js';

export const fastify: readonly Model[] = [
  {
    type: packaged('fastify', 'FastifyInstance'),
    release: ['close'],
    holds: 'server',
    startedBy: ['listen'],
    keepsAlive: true,
    // It usually listens until the process ends.
    duty: 'in-owner',
    usableAfter: ['addresses', 'printRoutes'],
  },
];
