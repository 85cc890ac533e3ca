import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, test } from 'vitest';
import { WebSocket, WebSocketServer } from 'ws';
import { portOf } from './scratch.js';

test('a socket is closed by its own error', async () => {
  const port = await portOf(createServer((_, response) => response.writeHead(403).end()));
  const socket = new WebSocket(`ws://127.0.0.1:${String(port)}`);
  await expect(once(socket, 'open')).rejects.toThrow('403');
  expect(socket.readyState).toBe(WebSocket.CLOSED);
});

test('a server listens from when it is made, but only if it is given a port', async () => {
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  await once(server, 'listening');
  expect(server.address()).toHaveProperty('port');
  server.close();
  expect(() => new WebSocketServer({ noServer: true }).address()).toThrow('noServer');
});
