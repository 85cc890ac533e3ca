import type { Server } from 'node:net';
import { createServer } from 'mysql2';
import { createConnection, createPool } from 'mysql2/promise';
import { expect, test } from 'vitest';
import { portOf } from './scratch.js';

/** The address of the package's own test server, which says yes to every query. */
async function address() {
  const server = createServer((peer) => {
    peer.serverHandshake({
      protocolVersion: 10,
      serverVersion: '8',
      connectionId: 1,
      statusFlags: 2,
      characterSet: 8,
      capabilityFlags: 0xffffff ^ 0x820,
      authCallback(_: unknown, accept: (error: null) => void) {
        accept(null);
        peer.sequenceId = 0;
      },
    });
    peer.on('query', () => {
      peer.writeOk();
      peer.sequenceId = 0;
    });
    peer.on('error', () => undefined);
  });
  return { host: '127.0.0.1', port: await portOf((server as unknown as { _server: Server })._server) };
}

test('end waits for the queries that have been sent, and refuses later ones', async () => {
  const connection = await createConnection(await address());
  const [[result]] = await Promise.all([connection.query('DO 1'), connection.end()]);
  expect(result).toMatchObject({ affectedRows: 0 });
  await expect(connection.query('DO 1')).rejects.toThrow('closed state');
  expect(connection.escape('a')).toBe("'a'");
});

test('a pool lends a released connection again, and none once it has ended', async () => {
  const pool = createPool(await address());
  const first = await pool.getConnection();
  first.release();
  expect((await pool.getConnection()).connection).toBe(first.connection);
  await pool.end();
  await expect(pool.getConnection()).rejects.toThrow('Pool is closed');
});
