// What a page stores, from the File System and Indexed Database specifications.
import type { Model } from './model.js';
import { lib } from './specifiers.js';

export const storage: readonly Model[] = [
  { type: lib('FileSystemFileHandle'), members: { createWritable: { returns: 'owned' } } },
  {
    // Nothing reaches the file until it is closed. A write that fails errors the stream, which unlocks the file.
    type: lib('FileSystemWritableFileStream'),
    release: ['close', 'abort'],
    holds: 'file',
    closesOnError: true,
  },
  // A connection that is dropped is closed when it is collected, and blocks an upgrade only until then.
  {
    type: lib('IDBDatabase'),
    release: ['close'],
    holds: 'connection',
    minor: true,
    duty: 'when-released',
    finishesWork: true,
    usableAfter: ['addEventListener'],
  },
];
