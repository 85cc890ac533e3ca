// The clients of Redis, and BullMQ, which is built on one.
import { once } from 'node:events';
import { createServer, type Socket } from 'node:net';
import { FlowProducer, Queue } from 'bullmq';
import { Redis } from 'ioredis';
import { createClient } from 'redis';
import { describe, expect, test } from 'vitest';
import { portOf } from './scratch.js';

/** A server that answers each command with OK. */
async function serve() {
  const server = createServer((peer) => {
    peer.on('error', () => undefined);
    peer.on('data', (data) => peer.write('+OK\r\n'.repeat(String(data).match(/^\*\d/gm)?.length ?? 0)));
  });
  const address = { host: '127.0.0.1', port: await portOf(server) };
  return { address, nextPeer: async () => ((await once(server, 'connection')) as [Socket])[0] };
}

const closeOf = (peer: Socket) => new Promise((resolve) => peer.once('close', resolve));

describe('a client of ioredis', () => {
  test('connects when it is made, and again when it is cut off', async () => {
    const { address, nextPeer } = await serve();
    const client = new Redis({ ...address, retryStrategy: () => 1 }).on('error', () => undefined);
    (await nextPeer()).destroy();
    const second = await nextPeer();
    client.disconnect();
    await closeOf(second);
    expect(second.destroyed).toBe(true);
  });

  test('has a duplicate with a connection of its own', async () => {
    const { address, nextPeer } = await serve();
    const client = new Redis({ ...address, lazyConnect: true });
    const duplicate = client.duplicate({ lazyConnect: false }).on('error', () => undefined);
    await nextPeer();
    expect(client.status).toBe('wait');
    duplicate.disconnect();
  });
});

test('a client of redis is open only from connect(), which gives the client and may be called again', async () => {
  const client = createClient({ socket: (await serve()).address, RESP: 2 });
  expect(client.isOpen).toBe(false);
  expect(await client.connect()).toBe(client);
  expect(client.duplicate().isOpen).toBe(false);
  await client.close();
  await client.connect();
  expect(client.isOpen).toBe(true);
  client.destroy();
});

test.each<
  [string, (connection: object) => { on(event: 'error', listener: () => void): unknown; close(): Promise<void> }]
>([
  ['queue', (connection: object) => new Queue('facts', { connection, skipVersionCheck: true, skipMetasUpdate: true })],
  ['flow producer', (connection: object) => new FlowProducer({ connection, skipVersionCheck: true })],
])('a %s of BullMQ is connected from when it is made until close()', async (_, make) => {
  const { address, nextPeer } = await serve();
  const client = make(address);
  client.on('error', () => undefined);
  const peer = await nextPeer();
  await Promise.all([closeOf(peer), client.close()]);
  expect(peer.destroyed).toBe(true);
});
