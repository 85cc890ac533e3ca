import { once } from 'node:events';
import { execa } from 'execa';
import { expect, test } from 'vitest';

test('a subprocess has exited by the time that it settles', async () => {
  const child = execa(process.execPath, ['--version']);
  await child;
  expect(child.exitCode).toBe(0);
  expect(child.kill()).toBe(false);
});

test('one that is not awaited runs until kill()', async () => {
  const child = execa(process.execPath, ['--eval', 'setTimeout(() => {}, 60_000)'], { reject: false });
  await once(child, 'spawn');
  expect(child.kill()).toBe(true);
  expect((await child).isTerminated).toBe(true);
});
