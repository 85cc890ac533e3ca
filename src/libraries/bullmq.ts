import type { Model, TypeModel } from './model.js';
import { packaged } from './specifiers.js';

// Each connects when it is made. One that is given a connection leaves its listeners there instead.
const client: Omit<TypeModel, 'type'> = {
  release: ['close', 'disconnect'],
  holds: 'connection',
  duty: 'in-owner',
  usableAfter: ['*'],
};

export const bullmq: readonly Model[] = [
  { type: packaged('bullmq', ['Worker', 'QueueEvents']), ...client },
  { type: packaged('bullmq', ['Queue', 'FlowProducer']), ...client, passive: true },
];
