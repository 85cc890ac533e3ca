// Usage: npm run bench:accuracy -- --checkouts DIR [--save FILE] [--since FILE] [--config strict] [SET or owner/name…]
//        npm run bench:accuracy -- --from FILE [--since FILE] [SET or owner/name…]
// Lints the repositories of repositories.json, and judges the reports by labels.tsv. DIR holds a folder `owner+name`
// for each, at its commit and with its dependencies installed. `--from` takes the reports of a saved run instead.
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import repositories from './repositories.json' with { type: 'json' };
import { readLabels } from './support/labels.js';
import { choose, lintRepository, requireCheckouts } from './support/repositories.js';
import { printChanges, printSummary } from './support/summary.js';

const DEFAULT_SET = 'first-run';
const PRESETS = ['recommended', 'strict'];

/**
 * npm runs scripts in the package's root, but a path is meant from where it was typed.
 * @param {string} place
 */
function resolve(place) {
  return path.resolve(process.env.INIT_CWD ?? '.', place);
}

/** @param {string} file */
function readRun(file) {
  /** @type {unknown} */
  const results = JSON.parse(readFileSync(resolve(file), 'utf8'));
  const isResult = (/** @type {unknown} */ each) => each instanceof Object && 'reports' in each;
  if (!Array.isArray(results) || !results.every(isResult)) throw new Error(`${file} was not written by --save.`);
  return /** @type {import('./support/repositories.js').Result[]} */ (results);
}

/**
 * @param {{ checkouts?: string, from?: string, config?: string }} options
 * @param {string[]} names
 */
function resultsOf({ checkouts, from, config }, names) {
  if (from) {
    if (checkouts ?? config) throw new Error('--from lints nothing, so it takes neither --checkouts nor --config.');
    return names.length ? choose(readRun(from), names) : readRun(from);
  }
  if (!checkouts) throw new Error('Give --checkouts DIR to lint, or --from FILE to read a saved run.');
  if (config && !PRESETS.includes(config)) throw new Error(`--config takes ${PRESETS.join(' or ')}.`);
  const chosen = choose(repositories, names.length ? names : [DEFAULT_SET]);
  requireCheckouts(resolve(checkouts), chosen);
  return chosen.map((repository) => {
    console.error(`Linting ${repository.repo}`);
    return lintRepository(resolve(checkouts), repository, config ?? 'recommended');
  });
}

try {
  const text = /** @type {const} */ ({ type: 'string' });
  const { values, positionals } = parseArgs({
    options: { checkouts: text, from: text, save: text, since: text, config: text },
    allowPositionals: true,
  });
  // Both are read first, so that a mistake shows before the long part, and --save may replace the file of --since.
  const verdicts = readLabels();
  const earlier = values.since ? readRun(values.since) : undefined;
  const results = resultsOf(values, positionals);
  printSummary(results, verdicts);
  if (earlier) printChanges(earlier, results, verdicts);
  if (values.save) writeFileSync(resolve(values.save), `${JSON.stringify(results, undefined, 2)}\n`);
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
