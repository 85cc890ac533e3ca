import { createServer } from 'node:http';
import { Client } from 'undici';
import { expect, onTestFinished, test } from 'vitest';
import { portOf } from './scratch.js';

const GET = { path: '/', method: 'GET' };

async function clientOfServer() {
  const port = await portOf(createServer((_, response) => response.end('1')));
  const client = new Client(`http://127.0.0.1:${String(port)}`, { keepAliveMaxTimeout: 1 });
  onTestFinished(() => client.destroy());
  return client;
}

test('a body can be read only once', async () => {
  const { body } = await (await clientOfServer()).request(GET);
  await body.text();
  await expect(async () => body.json()).rejects.toThrow();
});

test('a client connects on demand, and lets an idle socket go by itself', async () => {
  const client = await clientOfServer();
  const disconnected = new Promise((resolve) => client.once('disconnect', resolve));
  expect(client.stats.connected).toBe(false);
  await (await client.request(GET)).body.dump();
  await disconnected;
  expect(client.stats.connected).toBe(false);
});

test('a closed client takes no request', async () => {
  const client = await clientOfServer();
  await client.close();
  await expect(client.request(GET)).rejects.toThrow('destroyed');
});
