import { once } from 'node:events';
import { createWriteStream, fstatSync, readFileSync } from 'node:fs';
import * as http from 'node:http';
import * as http2 from 'node:http2';
import { connect, createServer } from 'node:net';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { MessageChannel, receiveMessageOnPort } from 'node:worker_threads';
import { describe, expect, test } from 'vitest';
import { portOf, scratchFile } from './scratch.js';

describe('a file stream', () => {
  test('keeps its descriptor until it is ended, and finishes its writes first', async () => {
    const path = scratchFile();
    const file = createWriteStream(path);
    const [descriptor] = (await once(file, 'open')) as [number];
    await new Promise((resolve) => file.write('one', resolve));
    expect(fstatSync(descriptor).size).toBe(3);
    file.write('two');
    await once(file.end(), 'close');
    expect(file.closed).toBe(true);
    expect(readFileSync(path, 'utf8')).toBe('onetwo');
  });

  test('is ended by what is piped into it', async () => {
    const file = Readable.from(['text']).pipe(createWriteStream(scratchFile()));
    await once(file, 'close');
    expect(file.writableEnded).toBe(true);
  });

  test('is destroyed by its own error', async () => {
    const file = createWriteStream(scratchFile(), { flags: 'wx' });
    await expect(once(file, 'open')).rejects.toThrow('EEXIST');
    expect(file.destroyed).toBe(true);
  });
});

describe('a socket', () => {
  test('can be read after end()', async () => {
    const port = await portOf(createServer((peer) => peer.pipe(peer)));
    await expect(text(connect(port, '127.0.0.1').end('echo'))).resolves.toBe('echo');
  });

  test('is destroyed by its own error', async () => {
    const port = await portOf(createServer((peer) => peer.once('data', () => peer.resetAndDestroy())));
    const socket = connect(port, '127.0.0.1');
    socket.write('hello');
    await expect(once(socket, 'data')).rejects.toThrow('ECONNRESET');
    expect(socket.destroyed).toBe(true);
  });

  test('is destroyed by a loop that is left early', async () => {
    const port = await portOf(createServer((peer) => peer.on('error', () => undefined).write('hello')));
    const socket = connect(port, '127.0.0.1');
    for await (const chunk of socket) if (chunk) break;
    expect(socket.destroyed).toBe(true);
  });
});

test('an HTTP/2 session outlasts its requests', async () => {
  const port = await portOf(http2.createServer((_, response) => response.end('hello')));
  const session = http2.connect(`http://127.0.0.1:${String(port)}`);
  await text(session.request());
  expect([session.closed, session.destroyed]).toEqual([false, false]);
  session.close();
});

test('an agent keeps an idle socket until destroy()', async () => {
  const port = await portOf(http.createServer((_, response) => response.end()));
  const agent = new http.Agent({ keepAlive: true });
  const request = http.get({ host: '127.0.0.1', port, agent }, (response) => response.resume());
  await once(agent, 'free');
  expect(request.socket?.destroyed).toBe(false);
  agent.destroy();
  expect(request.socket?.destroyed).toBe(true);
});

test('a closed port drops what it is given to send', () => {
  const { port1, port2 } = new MessageChannel();
  port1.postMessage('early');
  port1.close();
  port1.postMessage('late');
  expect([receiveMessageOnPort(port2), receiveMessageOnPort(port2)]).toEqual([{ message: 'early' }, undefined]);
});
