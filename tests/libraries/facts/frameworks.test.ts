import { createRoot, onCleanup } from 'solid-js';
import { readable } from 'svelte/store';
import { expect, test, vi } from 'vitest';
import { effectScope, onScopeDispose, onWatcherCleanup, watchEffect } from 'vue';

test("Vue runs the cleanups of a scope and its watchers, and ignores a watcher's result", () => {
  const [scope, ofScope, ofWatcher, returned] = [effectScope(), vi.fn(), vi.fn(), vi.fn()];
  const effect = vi.fn(() => {
    onWatcherCleanup(ofWatcher);
    return returned;
  });
  scope.run(() => {
    onScopeDispose(ofScope);
    watchEffect(effect);
  });
  scope.stop();
  expect([ofScope, ofWatcher, returned].map(({ mock }) => mock.calls.length)).toEqual([1, 1, 0]);
});

test("Svelte runs what a store's callback returns when the last subscriber has gone", () => {
  const stop = vi.fn();
  const store = readable(0, () => stop);
  const [first, last] = [store.subscribe(vi.fn()), store.subscribe(vi.fn())];
  first();
  expect(stop).not.toHaveBeenCalled();
  last();
  expect(stop).toHaveBeenCalledOnce();
});

test('Solid runs a cleanup when its owner ends', () => {
  const cleanup = vi.fn();
  const end = createRoot((dispose) => {
    onCleanup(cleanup);
    return dispose;
  });
  expect(cleanup).not.toHaveBeenCalled();
  end();
  expect(cleanup).toHaveBeenCalledOnce();
});
