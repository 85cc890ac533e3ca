// Usage: npm run bench:accuracy [-- PACKAGE…]
// Precision is read from labels.json, and recall from leaks that are planted in the same sources.
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import labels from './labels.json' with { type: 'json' };
import { choose, layOut } from './support/packages.js';
import { plantLeaks } from './support/plant-leaks.js';
import { lintProject } from './support/run.js';

/** Files are linted together with one leak each, so this is also the number of runs. */
const PLANTS_PER_FILE = 3;

const verdicts = new Map(labels.reports.map(({ report, isTrue }) => [report, isTrue]));

/**
 * @param {string} name
 * @param {import('./support/run.js').Outcome} outcome
 */
function reportsIn(name, { files }) {
  return files.flatMap(({ file, reports }) =>
    reports.map(({ line, rule, message }) => ({
      file,
      message,
      id: `${name}/${file}:${String(line)} ${rule.replace('ownership/', '')}`,
    })),
  );
}

/** @param {import('./support/packages.js').Package} chosen */
function measure(chosen) {
  const folder = layOut(chosen);
  const outcome = lintProject(folder, 'recommended');
  const reports = reportsIn(chosen.name, outcome);
  for (const { id, message } of reports) if (!verdicts.has(id)) console.error(`Not labelled: ${id}: ${message}`);
  const files = outcome.files.map(({ file }) => {
    const place = path.join(folder, 'src', file);
    const text = readFileSync(place, 'utf8');
    return { file, place, text, plants: plantLeaks(file, text) };
  });
  const caught = Array.from({ length: PLANTS_PER_FILE }, (_, round) => {
    const edited = files.filter(({ plants }) => plants[round]);
    for (const { place, text, plants } of files) writeFileSync(place, plants[round]?.source ?? text);
    const fresh = edited.length
      ? reportsIn(chosen.name, lintProject(folder, 'recommended')).filter(
          ({ id }) => !reports.some((each) => each.id === id),
        )
      : [];
    return edited.map(({ file }) => fresh.some((each) => each.file === file));
  }).flat();
  const count = (/** @type {boolean | undefined} */ verdict) =>
    reports.filter(({ id }) => verdicts.get(id) === verdict).length;
  const lines = files.reduce((sum, { text }) => sum + text.split('\n').length, 0);
  return [lines, count(true), count(false), count(undefined), caught.filter(Boolean).length, caught.length];
}

console.log(
  '| Package | Lines | True | False | Not labelled | Leaks caught | Leaks planted |\n| --- | --: | --: | --: | --: | --: | --: |',
);
const chosen = choose(process.argv.slice(2));
for (const [title, isHeldOut] of /** @type {const} */ ([
  ['Tuned on', false],
  ['Held out', true],
])) {
  const rows = chosen
    .filter((each) => (each.isHeldOut ?? false) === isHeldOut)
    .map((each) => {
      const row = measure(each);
      console.log(`| ${[each.name, ...row].join(' | ')} |`);
      return row;
    });
  const totals = rows[0]?.map((_, column) => rows.reduce((sum, row) => sum + (row[column] ?? 0), 0));
  if (totals) console.log(`| ${[`**${title}**`, ...totals].join(' | ')} |`);
}
