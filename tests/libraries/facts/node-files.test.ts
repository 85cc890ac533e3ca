import { once } from 'node:events';
import {
  closeSync,
  createReadStream,
  fstatSync,
  openSync,
  opendirSync,
  readFileSync,
  watch,
  writeFileSync,
} from 'node:fs';
import { open, opendir, readFile, type FileHandle } from 'node:fs/promises';
import path from 'node:path';
import type { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { describe, expect, test } from 'vitest';
import { scratchFile } from './scratch.js';

const isOpen = (file: FileHandle) => file.fd !== -1;
const closing = (stream: Readable) => once(stream.resume(), 'close');

describe('a FileHandle', () => {
  test('can be closed twice, but not used afterwards', async () => {
    const file = await open(scratchFile());
    await file.close();
    await file.close();
    await expect(file.stat()).rejects.toThrow('file closed');
  });

  test('finishes its own work before it closes', async () => {
    const file = await open(scratchFile());
    const [read] = await Promise.all([file.readFile('utf8'), file.close()]);
    expect(read).toBe('text');
  });

  test('does not wait for a function that it is given to', async () => {
    const file = await open(scratchFile('text'.repeat(500_000)));
    await expect(Promise.all([readFile(file), file.close()])).rejects.toThrow();
  });

  test('is left open by such a function', async () => {
    const file = await open(scratchFile());
    await readFile(file);
    expect(isOpen(file)).toBe(true);
    await file.close();
  });

  test('is closed by its stream', async () => {
    const file = await open(scratchFile());
    await closing(file.createReadStream());
    expect(isOpen(file)).toBe(false);
  });

  test('is left open by a stream that is told not to close it, until that is destroyed', async () => {
    const file = await open(scratchFile());
    const stream = file.createReadStream({ autoClose: false });
    await once(stream.resume(), 'end');
    await expect(file.stat()).resolves.toMatchObject({ size: 4 });
    await closing(stream.destroy());
    expect(isOpen(file)).toBe(false);
  });

  test('is left open by its web stream', async () => {
    const file = await open(scratchFile());
    await text(file.readableWebStream());
    await expect(file.stat()).resolves.toMatchObject({ size: 4 });
    await file.close();
  });
});

describe('a descriptor', () => {
  test('is left open by readFileSync, and cannot be closed twice', () => {
    const fd = openSync(scratchFile(), 'r');
    readFileSync(fd);
    closeSync(fd);
    expect(() => {
      closeSync(fd);
    }).toThrow('EBADF');
  });

  test('is closed by a stream', async () => {
    const fd = openSync(scratchFile(), 'r');
    await closing(createReadStream('', { fd }));
    expect(() => fstatSync(fd)).toThrow('EBADF');
  });
});

describe('a Dir', () => {
  test('cannot be closed twice', () => {
    const dir = opendirSync(path.dirname(scratchFile()));
    dir.closeSync();
    expect(() => {
      dir.closeSync();
    }).toThrow('Directory handle was closed');
  });

  test('is closed by a loop that is left early', async () => {
    const dir = await opendir(path.dirname(scratchFile()));
    for await (const entry of dir) if (entry.isFile()) break;
    await expect(dir.close()).rejects.toThrow('Directory handle was closed');
  });
});

test('a watcher reports each change, until its signal closes it', async () => {
  const [file, controller] = [scratchFile(), new AbortController()];
  let changes = 0;
  const watcher = watch(file, { signal: controller.signal }, () => changes++);
  for (const version of ['first', 'second']) {
    writeFileSync(file, version);
    await once(watcher, 'change');
  }
  controller.abort();
  await once(watcher, 'close');
  expect(changes).toBeGreaterThan(1);
});
