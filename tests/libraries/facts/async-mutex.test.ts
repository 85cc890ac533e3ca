import { Mutex, Semaphore } from 'async-mutex';
import { expect, test } from 'vitest';

test('a lock is released by its releaser or by the mutex', async () => {
  const mutex = new Mutex();
  (await mutex.acquire())();
  await mutex.acquire();
  expect(mutex.isLocked()).toBe(true);
  mutex.release();
  expect(mutex.isLocked()).toBe(false);
});

test('a second call of a releaser does nothing', async () => {
  const semaphore = new Semaphore(1);
  const [, release] = await semaphore.acquire();
  release();
  release();
  expect(semaphore.getValue()).toBe(1);
});

test('runExclusive unlocks when its callback fails', async () => {
  const mutex = new Mutex();
  await expect(mutex.runExclusive(() => Promise.reject(new Error('failed')))).rejects.toThrow('failed');
  expect(mutex.isLocked()).toBe(false);
});
