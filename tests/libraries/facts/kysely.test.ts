import { DummyDriver, Kysely, SqliteAdapter, SqliteIntrospector, SqliteQueryCompiler, sql } from 'kysely';
import { expect, test, vi } from 'vitest';

function database() {
  const driver = new DummyDriver();
  const db = new Kysely<object>({
    dialect: {
      createDriver: () => driver,
      createAdapter: () => new SqliteAdapter(),
      createIntrospector: (each) => new SqliteIntrospector(each),
      createQueryCompiler: () => new SqliteQueryCompiler(),
    },
  });
  return { db, released: vi.spyOn(driver, 'releaseConnection') };
}

test.each(['commit', 'rollback'] as const)('%s does nothing until it is executed', async (method) => {
  const { db, released } = database();
  const trx = await db.startTransaction().execute();
  const command = trx[method]();
  await sql`SELECT 1`.execute(trx);
  expect(released).not.toHaveBeenCalled();
  await command.execute();
  await vi.waitUntil(() => released.mock.calls.length);
  await expect(sql`SELECT 1`.execute(trx)).rejects.toThrow('Transaction is already');
});

test('disposing of a transaction throws, and leaves it open', async () => {
  const { db, released } = database();
  const trx = await db.startTransaction().execute();
  await expect(trx[Symbol.asyncDispose]()).rejects.toThrow('not supported');
  expect(released).not.toHaveBeenCalled();
});

test('a savepoint is another handle on the same transaction', async () => {
  const trx = await database().db.startTransaction().execute();
  await (await trx.savepoint('half').execute()).commit().execute();
  expect(trx.isCommitted).toBe(true);
});

test("a callback's connection goes back when the callback settles", async () => {
  const { db, released } = database();
  await db.transaction().execute((trx) => sql`SELECT 1`.execute(trx));
  expect(released).toHaveBeenCalledOnce();
});

test('destroying one handle on a database ends the others', async () => {
  const { db } = database();
  await sql`SELECT 1`.execute(db);
  await db.withSchema('other').destroy();
  await expect(sql`SELECT 1`.execute(db)).rejects.toThrow('destroyed');
});
