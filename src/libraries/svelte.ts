import type { Model } from './model.js';
import { packaged } from './specifiers.js';

export const svelte: readonly Model[] = [
  // `pre` is `$effect.pre`.
  { function: packaged('svelte', ['onMount', '$effect', 'pre']), owner: 'effect', returnsCleanup: true },
  // Their callback runs for each first subscriber, and what it returns runs when the last has gone.
  { function: packaged('svelte', ['readable', 'createSubscriber']), owner: 'effect', returnsCleanup: true },
  { function: packaged('svelte', 'onDestroy'), owner: 'cleanup' },
  // It waits for no outside work, only for the next update of the page.
  { function: packaged('svelte', 'tick'), fails: false },
];
