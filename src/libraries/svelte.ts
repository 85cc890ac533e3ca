import type { Model } from './model.js';
import { packaged } from './specifiers.js';

export const svelte: readonly Model[] = [
  // `pre` is `$effect.pre`.
  { function: packaged('svelte', ['onMount', '$effect', 'pre']), owner: 'effect', returnsCleanup: true },
  { function: packaged('svelte', 'onDestroy'), owner: 'cleanup' },
];
