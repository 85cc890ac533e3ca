import { DisposableDelegate, DisposableSet } from '@lumino/disposable';
import { expect, test, vi } from 'vitest';

test('a DisposableSet disposes of what it has then, and of nothing that comes later', () => {
  const item = () => new DisposableDelegate(vi.fn());
  const [given, added, removed, late] = [item(), item(), item(), item()];
  const set = DisposableSet.from([given, removed]);
  set.add(added);
  set.remove(removed);
  set.dispose();
  set.add(late);
  set.dispose();
  expect([given, added, removed, late].map(({ isDisposed }) => isDisposed)).toEqual([true, true, false, false]);
});
