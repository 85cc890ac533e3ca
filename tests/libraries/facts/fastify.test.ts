import fastify from 'fastify';
import { expect, test } from 'vitest';

test('an application has a port only between listen() and close(), and is of no use afterwards', async () => {
  const app = fastify();
  await app.inject('/');
  expect(app.server.listening).toBe(false);
  await app.listen({ host: '127.0.0.1', port: 0 });
  expect(app.server.listening).toBe(true);
  await app.close();
  expect(app.addresses()).toEqual([]);
  await expect(async () => app.inject('/')).rejects.toThrow('closed');
});
