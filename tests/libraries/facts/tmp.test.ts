import { existsSync } from 'node:fs';
import { dirSync, fileSync } from 'tmp';
import { expect, test } from 'vitest';

test.each([
  ['directory', () => dirSync()],
  ['file', () => fileSync()],
])('a %s is there until removeCallback(), which may be called twice', (_, make) => {
  const made = make();
  expect(existsSync(made.name)).toBe(true);
  made.removeCallback();
  made.removeCallback();
  expect(existsSync(made.name)).toBe(false);
});
