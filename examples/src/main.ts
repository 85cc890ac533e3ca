import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { Catalogue } from './catalogue.js';
import { findLogs, isEmpty, readLog } from './logs.js';

// Bug: the parameter was renamed and the tag was not, so callers are not checked.
/** @takes data */
function compress(worker: Worker, path: string, bytes: Uint8Array<ArrayBuffer>): number {
  worker.postMessage({ path, bytes }, [bytes.buffer]);
  // Bug: the buffer now belongs to the worker, so this is always 0.
  return bytes.byteLength;
}

async function archive(folder: string, worker: Worker): Promise<void> {
  using catalogue = new Catalogue();
  const interrupt = new AbortController();
  process.on('SIGINT', () => interrupt.abort());
  for (const path of await findLogs(folder)) {
    if (interrupt.signal.aborted) break;
    try {
      if (!(await isEmpty(path))) catalogue.noteArchived(path, compress(worker, path, await readLog(path)));
    } catch (error) {
      catalogue.noteFailed(path, String(error));
    }
  }
  // Bug: this is another function than the one that was added, so Ctrl+C still does not end the process.
  process.off('SIGINT', () => interrupt.abort());
  console.log(`${String(catalogue.size)} logs archived`);
}

const worker = new Worker(new URL('compress.js', import.meta.url));
await archive(process.argv[2] ?? '.', worker);
worker.postMessage(null);
await once(worker, 'exit');
