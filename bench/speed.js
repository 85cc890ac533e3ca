// Usage: npm run bench:speed [-- PACKAGE…]
// Whole lint runs, each in a fresh process, side by side.
import { choose, layOut } from './support/packages.js';
import { lintProject } from './support/run.js';

const RUNS = Number(process.env.RUNS ?? 3);
const CONFIGS = process.env.CONFIGS?.split(',') ?? [
  'none',
  'floating',
  'jupyter',
  'recommended',
  'typechecked',
  'typechecked+recommended',
];

/** @type {[title: string, ours: string, theirs: string, measure: 'seconds' | 'megabytes'][]} */
const RATIOS = [
  ['Time, against no-floating-promises', 'recommended', 'floating', 'seconds'],
  ["Time, against Jupyter's disposal rules", 'recommended', 'jupyter', 'seconds'],
  ['Time, against no rules', 'recommended', 'none', 'seconds'],
  ['Time, added to recommendedTypeChecked', 'typechecked+recommended', 'typechecked', 'seconds'],
  ['Peak memory, against no-floating-promises', 'recommended', 'floating', 'megabytes'],
  ['Peak memory, against no rules', 'recommended', 'none', 'megabytes'],
];

const best = choose(process.argv.slice(2)).flatMap((each) => {
  const folder = layOut(each);
  // The configs take turns, so that a busy spell hits them alike. Noise only adds, so the least counts.
  const runs = Array.from({ length: RUNS }, () =>
    CONFIGS.map((config) => ({ config, ...lintProject(folder, config) })),
  ).flat();
  return CONFIGS.map((config) => {
    const own = runs.filter((run) => run.config === config);
    const [seconds, megabytes] = [
      Math.min(...own.map((run) => run.seconds)),
      Math.min(...own.map((run) => run.megabytes)),
    ];
    console.log(`${each.name} ${config}: ${seconds.toFixed(2)} s, ${megabytes.toFixed(0)} MB`);
    return { config, seconds, megabytes };
  });
});

for (const [title, ours, theirs, measure] of RATIOS) {
  const total = (/** @type {string} */ config) =>
    best.reduce((sum, run) => sum + (run.config === config ? run[measure] : 0), 0);
  if (total(ours) && total(theirs)) console.log(`${title}: ${(total(ours) / total(theirs)).toFixed(2)}×`);
}
