// Usage: npm run bench:fixes -- [--config strict] [PACKAGE…]
// Measures recall on the leaks of fixes.json, which their maintainers fixed. Each entry links to its fix, and its classes
// and summary are model-labelled. A catch is judged by its place, so read it: it may be about another bug.
import { parseArgs } from 'node:util';
import bugs from './fixes.json' with { type: 'json' };
import { judge } from './support/bugs.js';

/** @typedef {import('./support/bugs.js').Outcome} Outcome */

const PRESETS = ['recommended', 'strict'];

/**
 * The bugs of the packages that are named, or else all.
 * @param {string[]} names
 */
function choose(names) {
  const packages = [...new Set(bugs.map((bug) => bug.package))].sort();
  const unknown = names.find((name) => !packages.includes(name));
  if (unknown !== undefined) throw new Error(`No bug is in '${unknown}'. The packages are: ${packages.join(', ')}.`);
  return bugs.filter((bug) => !names.length || names.includes(bug.package));
}

/** @param {Outcome} outcome */
function printOutcome({ bug, hit, staying, fatal }) {
  const place = `${bug.package}@${bug.buggy} ${bug.file}:${String(bug.line)}`;
  console.log(`${hit ? 'caught' : 'missed'}  ${place} (${bug.findable}) ${bug.summary}`);
  if (hit) console.log(`  by     ${hit.place} ${hit.rule}: ${hit.message}`);
  for (const each of staying) console.log(`  stays  ${each.place} ${each.rule}: ${each.message}`);
  for (const each of fatal) console.log(`  fatal  ${each.place}: ${each.message}`);
}

/** @param {Outcome[]} outcomes */
function printTotals(outcomes) {
  const score = (/** @type {Outcome[]} */ some) =>
    `${String(some.filter(({ hit }) => hit).length)} of ${String(some.length)}`;
  // Several bugs can be in one file, whose reports count once.
  const count = (/** @type {'staying' | 'fatal'} */ kind) =>
    String(new Set(outcomes.flatMap((each) => each[kind]).map((report) => JSON.stringify(report))).size);
  const clear = outcomes.filter(({ bug }) => bug.findable === 'clear');
  console.log(`\nCaught: ${score(outcomes)} bugs, ${score(clear)} clear ones`);
  console.log(`Reports that stay after the fixes: ${count('staying')}`);
  console.log(`Fatal: ${count('fatal')}`);
}

try {
  const { values, positionals } = parseArgs({
    options: { config: { type: 'string', default: 'recommended' } },
    allowPositionals: true,
  });
  if (!PRESETS.includes(values.config)) throw new Error(`--config takes ${PRESETS.join(' or ')}.`);
  const outcomes = choose(positionals).map((bug) => {
    const outcome = judge(bug, values.config);
    printOutcome(outcome);
    return outcome;
  });
  printTotals(outcomes);
  if (outcomes.some(({ fatal }) => fatal.length)) process.exitCode = 1;
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
