import { open, opendir } from 'node:fs/promises';
import { join } from 'node:path';
import { ChunkReader, readAll } from './chunks.js';

export async function findLogs(folder: string): Promise<string[]> {
  const paths: string[] = [];
  const entries = await opendir(folder);
  for await (const entry of entries) paths.push(join(folder, entry.name));
  // Bug: the loop has closed the directory, so this rejects with ERR_DIR_CLOSED.
  await entries.close();

  for (const path of paths) {
    // Bug: removing a path makes the loop skip the one after it.
    if (!path.endsWith('.log')) paths.splice(paths.indexOf(path), 1);
  }
  return paths;
}

export async function isEmpty(path: string): Promise<boolean> {
  // Bug: a failed `stat` or the early return leaves the file open.
  const file = await open(path);
  const { size } = await file.stat();
  if (size === 0) return true;
  await file.close();
  return false;
}

export async function readLog(path: string): Promise<Uint8Array<ArrayBuffer>> {
  await using file = await open(path);
  // Bug: without an `await`, the file is closed while it is still being read.
  return readAll(new ChunkReader(file));
}
