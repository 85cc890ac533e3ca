// Prints a run of the accuracy benchmark as Markdown.
import { idOf, LABELS } from './labels.js';

/** @typedef {import('./repositories.js').Result} Result */
/** @typedef {import('./labels.js').Report} Report */
/** @typedef {Map<string, import('./labels.js').Verdict>} Verdicts */

/**
 * @param {Result[]} results
 * @param {'reports' | 'fatal'} kind
 * @returns {Report[]}
 */
function gather(results, kind = 'reports') {
  return results.flatMap((result) => result[kind].map((report) => ({ ...report, repo: result.repo })));
}

/**
 * @param {string[]} titles
 * @param {(string | number)[][]} rows
 */
function printTable(titles, rows) {
  const alignments = titles.map((_, column) => (column ? '--:' : '---'));
  for (const row of [titles, alignments, ...rows])
    console.log(`| ${row.map((cell) => cell.toLocaleString('en-US')).join(' | ')} |`);
  console.log();
}

/**
 * @param {string} title
 * @param {Report[]} reports
 */
function printList(title, reports) {
  if (reports.length) console.log(`${title}:\n\n${reports.map((each) => `- ${describe(each)}\n`).join('')}`);
}

/** @param {Report} report */
function describe(report) {
  return `${idOf(report)}${report.evidence ? ` (${report.evidence})` : ''}: ${report.message}`;
}

/**
 * The cells of one row of the table of evidence.
 * @param {Report[]} reports
 * @param {Verdicts} verdicts
 */
function tally(reports, verdicts) {
  const known = reports.flatMap((report) => verdicts.get(idOf(report)) ?? []);
  const bugs = [...new Map(known.map(({ bug, label }) => [bug, label])).values()];
  const count = (/** @type {string} */ label) => bugs.filter((each) => each === label).length;
  const share = (/** @type {string} */ label) =>
    bugs.length ? `${((100 * count(label)) / bugs.length).toFixed(0)}%` : '–';
  return [reports.length, ...LABELS.map(count), reports.length - known.length, share('worth'), share('false')];
}

/**
 * @param {Result[]} results
 * @param {Verdicts} verdicts
 */
export function printSummary(results, verdicts) {
  const [reports, fatal] = [gather(results), gather(results, 'fatal')];
  printTable(
    ['Repository', 'Lines', 'Reports', 'Fatal'],
    [
      ...results.map((each) => [each.repo, each.lines, each.reports.length, each.fatal.length]),
      ['**Total**', results.reduce((sum, { lines }) => sum + lines, 0), reports.length, fatal.length],
    ],
  );
  const kindOf = (/** @type {Report} */ { evidence, rule }) => evidence ?? rule;
  const ofKind = (/** @type {string} */ kind) => reports.filter((report) => kindOf(report) === kind);
  printTable(
    ['Evidence', 'Reports', 'Worth', 'Trivial', 'False', 'Not labelled', 'Share worth', 'Share false'],
    [
      ...[...new Set(reports.map(kindOf))].sort().map((kind) => [kind, ...tally(ofKind(kind), verdicts)]),
      ['**Total**', ...tally(reports, verdicts)],
    ],
  );
  console.log('Worth, Trivial and False count each bug once. The shares are of their sum.\n');
  const unlabelled = reports.filter((report) => !verdicts.has(idOf(report)));
  printList('Not labelled', unlabelled);
  printList('Fatal', fatal);
}

/**
 * Compares the repositories that both runs have at the same commit.
 * @param {Result[]} earlier
 * @param {Result[]} results
 * @param {Verdicts} verdicts
 */
export function printChanges(earlier, results, verdicts) {
  const changes = (/** @type {string} */ sign, /** @type {Result} */ own, /** @type {Result} */ other) => {
    const shared = new Set(gather([other]).map(idOf));
    return gather([own])
      .filter((report) => !shared.has(idOf(report)))
      .map((report) => `${sign} [${verdicts.get(idOf(report))?.label ?? 'not labelled'}] ${describe(report)}`);
  };
  const lines = results.flatMap((now) => {
    const before = earlier.find(({ repo, commit }) => repo === now.repo && commit === now.commit);
    if (!before) return [`  The saved run does not have ${now.repo} at ${now.commit}.`];
    return [...changes('+', now, before), ...changes('-', before, now)];
  });
  if (lines.length) console.log(['Since the saved run:\n', '```diff', ...lines, '```'].join('\n'));
  else console.log('No report was added or removed since the saved run.');
}
