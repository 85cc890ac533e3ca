import type { FileHandle } from 'node:fs/promises';
import type { Shared, Temporary } from 'eslint-plugin-ownership/types';

/** Reads a file piece by piece, into one buffer. */
export class ChunkReader {
  readonly #buffer = new Uint8Array(64 * 1024);

  constructor(private readonly file: Shared<FileHandle>) {}

  async next(): Promise<Temporary<Uint8Array> | undefined> {
    const { bytesRead } = await this.file.read(this.#buffer);
    return bytesRead > 0 ? this.#buffer.subarray(0, bytesRead) : undefined;
  }
}

export async function readAll(reader: ChunkReader): Promise<Uint8Array<ArrayBuffer>> {
  const chunks: Uint8Array[] = [];
  for (let chunk = await reader.next(); chunk; chunk = await reader.next()) {
    // Bug: every chunk is a view of the same buffer, so each read overwrites the ones before.
    chunks.push(chunk);
  }
  return new Uint8Array(Buffer.concat(chunks));
}
