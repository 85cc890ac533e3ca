// A command's action runs once, and the process ends with it.
import type { Model } from './model.js';
import { packaged } from './specifiers.js';

export const commandLine: readonly Model[] = [
  { type: packaged(['commander', 'cac'], 'Command'), members: { action: { owner: 'program' } } },
];
