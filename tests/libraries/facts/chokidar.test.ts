import { watch } from 'chokidar';
import { expect, test } from 'vitest';
import { scratchFile } from './scratch.js';

test('a watcher watches from when it is made until close(), with or without listeners', async () => {
  const watcher = watch(scratchFile());
  await new Promise<void>((resolve) => watcher.once('ready', resolve));
  watcher.removeAllListeners();
  expect(Object.values(watcher.getWatched()).flat()).toContain('file');
  await watcher.close();
  expect(watcher.getWatched()).toEqual({});
});
