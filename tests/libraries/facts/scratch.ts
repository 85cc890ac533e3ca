// Files and servers that last for one test.
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import type { AddressInfo, Server } from 'node:net';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { onTestFinished } from 'vitest';

/** A file in a folder of its own. */
export function scratchFile(text = 'text') {
  const folder = mkdtempSync(path.join(tmpdir(), 'facts-'));
  onTestFinished(() => {
    rmSync(folder, { recursive: true });
  });
  const file = path.join(folder, 'file');
  writeFileSync(file, text);
  return file;
}

/** Starts a server on a free loopback port. */
export async function portOf(server: Server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return (server.address() as AddressInfo).port;
}
