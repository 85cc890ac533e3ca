// Makes a clone ready to run, and skips what is already there. It imports only Node's own modules.
// Usage: node scripts/setup.js [FOLDER...], where each folder is a further package to install.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';

const root = path.join(import.meta.dirname, '..');

/**
 * @param {string} command
 * @param {string} cwd
 */
function run(command, cwd) {
  const { status } = spawnSync(command, { cwd, shell: true, stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

/** @typedef {{ packages: Record<string, { version?: string, optional?: boolean } | undefined> }} Lockfile */

/** @param {string} file */
function packagesIn(file) {
  /** @type {unknown} */
  const lockfile = existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : { packages: {} };
  return /** @type {Lockfile} */ (lockfile).packages;
}

/**
 * Compares a package's lockfile with npm's record of what it has installed.
 * @param {string} folder
 */
function isInstalled(folder) {
  const present = packagesIn(path.join(folder, 'node_modules/.package-lock.json'));
  return Object.entries(packagesIn(path.join(folder, 'package-lock.json'))).every(
    ([place, wanted]) => place === '' || wanted?.optional === true || present[place]?.version === wanted?.version,
  );
}

/** @param {string} file */
function changedAt(file) {
  return statSync(path.join(root, file), { throwIfNoEntry: false })?.mtimeMs ?? 0;
}

/** Folders count as inputs, since deleting a file changes its folder. */
function isBuilt() {
  const sources = readdirSync(path.join(root, 'src'), { recursive: true, encoding: 'utf8' });
  const inputs = ['package-lock.json', 'tsconfig.json', 'scripts/build.js', 'src'];
  // A build writes this file last, and only if it succeeds.
  const builtAt = changedAt('dist/types.cjs');
  return [...inputs, ...sources.map((file) => path.join('src', file))].every((file) => changedAt(file) < builtAt);
}

if (!isInstalled(root)) run('npm ci --include=dev --ignore-scripts', root);

for (const folder of process.argv.slice(2).map((name) => path.join(root, name))) {
  // The tests read their declarations and run plain JavaScript, so these packages need neither their install scripts nor their peers.
  if (!isInstalled(folder)) run('npm ci --ignore-scripts --legacy-peer-deps', folder);
}

if (!isBuilt()) run('npm run build', root);
