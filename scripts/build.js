// Compiles `src` into an empty `dist`.
import { spawnSync } from 'node:child_process';
import { copyFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';

const root = path.join(import.meta.dirname, '..');
const dist = path.join(root, 'dist');
const tsc = fileURLToPath(import.meta.resolve('typescript/lib/tsc.js'));

rmSync(dist, { recursive: true, force: true });

const { status } = spawnSync(process.execPath, [tsc, '--project', root], { stdio: 'inherit' });
if (status !== 0) process.exit(status ?? 1);

// Node takes three times as long to load the modules one by one, in every lint run.
const entry = path.join(dist, 'index.js');
buildSync({
  entryPoints: [entry],
  outfile: entry,
  allowOverwrite: true,
  bundle: true,
  packages: 'external',
  format: 'esm',
  platform: 'node',
  target: 'node20',
  absWorkingDir: root,
});

// Under `node16`, CommonJS code cannot import even types from an ES module, so the contracts get a twin.
copyFileSync(path.join(dist, 'types.d.ts'), path.join(dist, 'types.d.cts'));
writeFileSync(path.join(dist, 'types.cjs'), "'use strict';\n");
