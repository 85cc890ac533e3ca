import type { Model } from './model.js';
import { emitterMembers, packaged } from './specifiers.js';

export const emitters: readonly Model[] = [
  { type: packaged('eventemitter3', 'EventEmitter'), members: emitterMembers },
  { type: packaged('typed-emitter', 'TypedEventEmitter'), members: emitterMembers },
  { type: packaged('mitt', 'Emitter'), members: emitterMembers },
];
