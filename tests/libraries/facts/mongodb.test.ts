import { createServer } from 'node:net';
import { MongoClient } from 'mongodb';
import { expect, test } from 'vitest';
import { portOf } from './scratch.js';

/** A client of a server that never answers. */
async function client() {
  return new MongoClient(`mongodb://127.0.0.1:${String(await portOf(createServer()))}`);
}

test('a closed client rejects the operations of a collection that it gave earlier', async () => {
  const closed = await client();
  const notes = closed.db().collection('notes');
  await closed.close();
  await expect(notes.findOne()).rejects.toThrow('Client must be connected');
});

test('closing a client ends its sessions and closes its cursors', async () => {
  const closed = await client();
  const [session, cursor] = [closed.startSession(), closed.db().collection('notes').find()];
  await closed.close();
  expect([session.hasEnded, cursor.closed]).toEqual([true, true]);
});

test('withSession ends its session', async () => {
  const session = await (await client()).withSession((lent) => Promise.resolve(lent));
  expect(session.hasEnded).toBe(true);
});

test('a closed change stream rejects next', async () => {
  const changes = (await client()).watch();
  await changes.close();
  await expect(changes.next()).rejects.toThrow('ChangeStream is closed');
});
