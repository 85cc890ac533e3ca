import { check, lock, unlock } from 'proper-lockfile';
import { expect, test } from 'vitest';
import { scratchFile } from './scratch.js';

test('a lock is held until its function is called, and only once', async () => {
  const file = scratchFile();
  const release = await lock(file);
  await expect(lock(file)).rejects.toThrow('already being held');
  await release();
  await expect(release()).rejects.toThrow('already released');
});

test('a lock can be released by its name instead', async () => {
  const file = scratchFile();
  await lock(file);
  await unlock(file);
  await expect(check(file)).resolves.toBe(false);
});
