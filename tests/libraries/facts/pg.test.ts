import { createServer } from 'node:net';
import pgPromise from 'pg-promise';
import { expect, onTestFinished, test } from 'vitest';
import { portOf } from './scratch.js';

const AUTHENTICATED = Buffer.from('R\0\0\0\x08\0\0\0\0');
const READY = Buffer.from('Z\0\0\0\x05I');

const pgp = pgPromise();

/** The address of a server that lets anyone in, and does no more. */
async function address() {
  const server = createServer((peer) => peer.once('data', () => peer.write(Buffer.concat([AUTHENTICATED, READY]))));
  return { host: '127.0.0.1', port: await portOf(server), user: 'facts', ssl: false };
}

test('a pool takes a client back only once, and ends only once', async () => {
  const { $pool: pool } = pgp(await address());
  const client = await pool.connect();
  client.release();
  expect(() => {
    client.release();
  }).toThrow('already been released');
  await pool.end();
  await expect(pool.end()).rejects.toThrow('more than once');
});

test('a shared connection of pg-promise is done only once', async () => {
  const db = pgp(await address());
  onTestFinished(() => db.$pool.end());
  const shared = await db.connect();
  await shared.done();
  expect(() => shared.done()).toThrow('released or lost connection');
});

test('a task of pg-promise is of no use once its callback has settled', async () => {
  const db = pgp(await address());
  onTestFinished(() => db.$pool.end());
  const { task } = await db.task((task) => ({ task }));
  await expect(task.none('SELECT')).rejects.toThrow('released or lost connection');
});
