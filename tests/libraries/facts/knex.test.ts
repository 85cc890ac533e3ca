import { setImmediate as turn } from 'node:timers/promises';
import knex, { type Knex } from 'knex';
import { expect, onTestFinished, test } from 'vitest';

/** The real pool and transactions, over a driver that only notes its statements. */
function database() {
  const sent: string[] = [];
  class Client extends knex.Client {
    override acquireRawConnection = () => Promise.resolve({});
    override destroyRawConnection = () => Promise.resolve();
  }
  // A transaction makes its own client from the prototype.
  Object.assign(Client.prototype, {
    _query: (_: unknown, { sql }: { sql: string }) => Promise.resolve(sent.push(sql)),
    processResponse: () => [],
  });
  const db = knex({ client: Client, connection: {}, pool: { min: 0 } });
  db.initialize();
  onTestFinished(() => db.destroy());
  return { db, sent };
}

test('a transaction is committed when the promise of its callback resolves', async () => {
  const { db, sent } = database();
  await db.transaction(() => Promise.resolve());
  expect(sent).toEqual(['BEGIN;', 'COMMIT;']);
});

test('a transaction stays open after a callback that returns no promise', async () => {
  const { db, sent } = database();
  const { trx } = await new Promise<{ trx: Knex.Transaction }>((resolve) => {
    void db.transaction((trx) => {
      resolve({ trx });
    });
  });
  await turn();
  await trx.raw('SELECT 1');
  expect(sent).toEqual(['BEGIN;', 'SELECT 1']);
  await trx.commit();
});

test('commit needs no receiver, and leaves the transaction of no use', async () => {
  const trx = await database().db.transaction();
  await Promise.resolve().then(trx.commit.bind(undefined));
  expect(trx.isCompleted()).toBe(true);
  await expect(trx.raw('SELECT 1')).rejects.toThrow('already complete');
});

test('a provider gives the same transaction each time', async () => {
  const provider = database().db.transactionProvider();
  const trx = await provider();
  expect(await provider()).toBe(trx);
  await trx.rollback();
});

test('a destroyed instance rejects queries', async () => {
  const { db } = database();
  await db.destroy();
  await expect(db.raw('SELECT 1')).rejects.toThrow('Unable to acquire a connection');
});
