import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { watch } from 'node:fs';
import { createServer } from 'node:net';
import { createInterface } from 'node:readline/promises';
import { PassThrough } from 'node:stream';
import { Worker } from 'node:worker_threads';
import { describe, expect, test } from 'vitest';
import { portOf, scratchFile } from './scratch.js';

/** How many things of one kind keep the process alive. */
const alive = (kind: string) => process.getActiveResourcesInfo().filter((each) => each === kind).length;

describe('the process is kept alive, unless told otherwise, by', () => {
  test('an interval', () => {
    const before = alive('Timeout');
    const timer = setInterval(() => undefined, 60_000);
    expect(alive('Timeout')).toBe(before + 1);
    expect(timer.unref()).toBe(timer);
    expect(alive('Timeout')).toBe(before);
    clearInterval(timer);
  });

  test('a watcher', () => {
    const watcher = watch(scratchFile());
    expect(alive('FSEventWrap')).toBe(1);
    expect(watcher.unref()).toBe(watcher);
    expect(alive('FSEventWrap')).toBe(0);
    watcher.close();
  });

  test('a server, once it listens', async () => {
    const server = createServer();
    expect(alive('TCPServerWrap')).toBe(0);
    await portOf(server);
    expect(alive('TCPServerWrap')).toBe(1);
    server.unref();
    expect(alive('TCPServerWrap')).toBe(0);
  });
});

test('a closed server can listen again', async () => {
  const server = createServer();
  await portOf(server);
  await once(server.close(), 'close');
  await portOf(server);
  expect(server.listening).toBe(true);
});

test('a datagram socket cannot be closed twice', () => {
  const socket = createSocket('udp4').close();
  expect(() => socket.close()).toThrow('Not running');
});

test('a worker that runs out of work exits', async () => {
  await expect(once(new Worker('', { eval: true }), 'exit')).resolves.toEqual([0]);
});

test('a closed readline interface takes no question, and leaves its input open', async () => {
  const input = new PassThrough();
  const prompt = createInterface({ input });
  prompt.close();
  prompt.close();
  await expect(prompt.question('Name?')).rejects.toThrow('readline was closed');
  expect(input.destroyed).toBe(false);
});

test('a stream stays open when what it is piped to goes away', async () => {
  const source = new PassThrough();
  await once(source.pipe(new PassThrough()).destroy(), 'close');
  expect(source.destroyed).toBe(false);
});
