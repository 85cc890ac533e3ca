import type { Model } from './model.js';
import { packaged } from './specifiers.js';

export const solid: readonly Model[] = [
  // What an effect returns is only passed to its next run.
  {
    function: packaged('solid-js', ['createEffect', 'createRenderEffect', 'createComputed', 'onMount']),
    owner: 'effect',
  },
  // It wraps the callback of an effect, as in `createEffect(on(source, callback))`.
  { function: packaged('solid-js', 'on'), owner: 'effect' },
  { function: packaged('solid-js', 'onCleanup'), owner: 'cleanup' },
];
