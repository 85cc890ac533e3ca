// Each lint run has a process of its own, so that none inherits another's heap or caches.
import { execFileSync } from 'node:child_process';
import path from 'node:path';

/**
 * Runs a script of this folder, and returns the JSON that it prints.
 * @param {string} script
 * @param {string[]} args
 * @param {string} cwd
 * @returns {unknown}
 */
export function runScript(script, args, cwd) {
  const command = ['--max-old-space-size=8192', path.join(import.meta.dirname, script), ...args];
  return JSON.parse(execFileSync(process.execPath, command, { cwd, encoding: 'utf8', maxBuffer: 2 ** 28 }));
}

/**
 * The time and the peak memory that it takes to lint a project.
 * @param {string} folder
 * @param {string} config
 */
export function lintProject(folder, config) {
  const start = performance.now();
  const { megabytes } = /** @type {{ megabytes: number }} */ (runScript('lint-project.js', [config], folder));
  return { megabytes, seconds: (performance.now() - start) / 1000 };
}
