import { execFileSync } from 'node:child_process';
import path from 'node:path';

/** @typedef {{ line: number, rule: string, message: string }} Report */
/** @typedef {{ files: { file: string, reports: Report[] }[], megabytes: number }} Outcome */

/**
 * Lints a project in a process of its own.
 * @param {string} folder
 * @param {string} config
 */
export function lintProject(folder, config) {
  const script = path.join(import.meta.dirname, 'lint-project.js');
  const start = performance.now();
  const output = execFileSync(process.execPath, ['--max-old-space-size=8192', script, config], {
    cwd: folder,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  const seconds = (performance.now() - start) / 1000;
  /** @type {unknown} */
  const outcome = JSON.parse(output);
  return { .../** @type {Outcome} */ (outcome), seconds };
}
