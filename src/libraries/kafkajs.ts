// From `src/producer/index.js`, `src/admin/index.js` and `src/consumer/index.js` of KafkaJS.
import type { Model, TypeModel } from './model.js';
import { alike, packaged } from './specifiers.js';

const client: Omit<TypeModel, 'type'> = {
  release: ['disconnect'],
  holds: 'connection',
  startedBy: ['connect'],
  duty: 'in-owner',
  // It can connect again.
  usableAfter: ['*'],
};

export const kafkajs: readonly Model[] = [
  { type: packaged('kafkajs', 'Kafka'), members: alike(['admin', 'consumer', 'producer'], { returns: 'owned' }) },
  { type: packaged('kafkajs', 'Consumer'), ...client },
  { type: packaged('kafkajs', ['Admin', 'Producer']), ...client, passive: true },
  { type: packaged('kafkajs', 'Producer'), members: { transaction: { returns: 'owned' } } },
  // A producer refuses a new transaction while one is open.
  {
    type: packaged('kafkajs', 'Transaction'),
    release: ['commit', 'abort'],
    holds: 'transaction',
    usableAfter: ['isActive'],
  },
];
