// The verdicts of labels.tsv, which are model-labelled. A report is `worth` (a maintainer would accept a fix),
// `trivial` (right, but nobody would care) or `false`. Rows of one repository with the same `bug` count once.
import { readFileSync } from 'node:fs';
import path from 'node:path';

/** @typedef {import('./repositories.js').Report & { repo: string }} Report */
/** @typedef {{ label: string, bug: string }} Verdict */

export const LABELS = ['worth', 'trivial', 'false'];

/**
 * What a report is known by, in the labels and between runs. Its wording may change.
 * @param {{ repo: string, place: string, rule: string }} report
 */
export function idOf({ repo, place, rule }) {
  return `${repo} ${place} ${rule}`;
}

/** The verdicts, by the ids of their reports. */
export function readLabels() {
  /** @type {Map<string, Verdict>} */
  const verdicts = new Map();
  /** @type {Map<string, string>} */
  const labelsOfBugs = new Map();
  const rows = readFileSync(path.join(import.meta.dirname, '../labels.tsv'), 'utf8').split(/\r?\n/);
  for (const [index, row] of rows.entries()) {
    if (index === 0 || !row) continue;
    const [repo = '', , place = '', rule = '', label = '', , name] = row.split('\t');
    const id = idOf({ repo, place, rule });
    const bug = name ? `${repo} ${name}` : id;
    const where = `bench/labels.tsv:${String(index + 1)}`;
    if (!LABELS.includes(label)) throw new Error(`${where}: '${label}' is not one of ${LABELS.join(', ')}.`);
    if ((labelsOfBugs.get(bug) ?? label) !== label) throw new Error(`${where}: ${bug} has another label above.`);
    labelsOfBugs.set(bug, label);
    verdicts.set(id, { label, bug });
  }
  return verdicts;
}
