// The worker: compresses each log that it is sent.
import { writeFileSync } from 'node:fs';
import { parentPort } from 'node:worker_threads';
import { gzipSync } from 'node:zlib';

parentPort?.on('message', (job: { path: string; bytes: Uint8Array } | null) => {
  if (job) writeFileSync(`${job.path}.gz`, gzipSync(job.bytes));
  else parentPort?.close();
});
