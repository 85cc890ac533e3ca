// Prints `N passed, N failed` for a report of Vitest's JSON reporter.
// Usage: node scripts/count-tests.js REPORT
import { readFileSync } from 'node:fs';

/** @typedef {import('vitest/node').JsonTestResults} Report */

/** @type {unknown} */
const report = JSON.parse(readFileSync(process.argv[2] ?? '', 'utf8') || '{ "testResults": [] }');
const files = /** @type {Report} */ (report).testResults;

const statuses = files.flatMap(({ status, assertionResults }) => {
  const ofTests = assertionResults.map((test) => test.status);
  // A file that fails to load, or fails in a hook, has no failed test to show for it.
  return status === 'failed' && !ofTests.includes('failed') ? [...ofTests, status] : ofTests;
});

const passed = statuses.filter((status) => status === 'passed').length;
const failed = statuses.filter((status) => status === 'failed').length;

console.log(`${String(passed)} passed, ${String(failed)} failed`);
if (failed > 0 || passed === 0) process.exitCode = 1;
