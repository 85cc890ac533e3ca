import type { Model } from './model.js';
import { packaged } from './specifiers.js';

const packages = ['redis', '@redis/client'];

export const redis: readonly Model[] = [
  {
    function: packaged(packages, ['createClient', 'createClientPool', 'createCluster', 'createSentinel']),
    returns: 'owned',
  },
  {
    type: packaged('@redis/client', ['RedisClient', 'RedisClientPool', 'RedisCluster', 'RedisSentinel']),
    // Version 4 has only the last three, which later ones deprecate.
    release: ['close', 'destroy', 'quit', 'QUIT', 'disconnect'],
    holds: 'connection',
    startedBy: ['connect'],
    duty: 'in-owner',
    passive: true,
    // It can connect again.
    usableAfter: ['*'],
    members: { connect: { returns: { same: 'this' } }, duplicate: { returns: 'owned' } },
  },
];
