// Usage: node lint-checkout.js PRESET TSCONFIG FOLDER…, in a checkout. Prints each file's reports as JSON.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { Linter } from 'eslint';
import ownership from 'eslint-plugin-ownership';
import tseslint from 'typescript-eslint';
import { noting, takeEvidence } from './evidence.js';
import { programOf, sourcesUnder } from './program.js';

/** @typedef {{ place: string, rule: string, evidence?: string | undefined, message: string }} Report */
/** @typedef {{ file: string, lines: number, reports: Report[] }} LintedFile */

/** The messages that say that code was not analysed. */
const NOTICES = ['needsTypes', 'notChecked', 'failed'];

const [, , preset, tsconfig = '', ...folders] = process.argv;
const sources = [...new Set(folders.flatMap(sourcesUnder))].sort();

/** @type {import('./evidence.js').Note[]} */
const notes = [];
const parserOptions = { programs: [programOf(tsconfig, sources)], tsconfigRootDir: process.cwd() };
const config = {
  ...ownership.configs[/** @type {keyof typeof ownership.configs} */ (preset)],
  files: ['**/*.{ts,tsx,mts,cts}'],
  plugins: { ownership: noting(ownership, notes) },
  languageOptions: { parser: tseslint.parser, parserOptions },
};
const linter = new Linter();

/**
 * @param {string} filename
 * @returns {LintedFile}
 */
function lint(filename) {
  const file = path.relative('.', filename).replaceAll(path.sep, '/');
  const text = readFileSync(filename, 'utf8');
  const reports = linter.verify(text, config, { filename, allowInlineConfig: false }).map((each) => {
    const { line, ruleId, messageId = '', message } = each;
    const place = `${file}:${String(line)}`;
    if (!ruleId || NOTICES.includes(messageId)) return { place, rule: 'fatal', message };
    const rule = ruleId.replace('ownership/', '');
    return { place, rule, evidence: takeEvidence(notes, rule, each), message };
  });
  notes.length = 0;
  return { file, lines: text.split('\n').length, reports };
}

process.stdout.write(JSON.stringify(sources.map(lint)));
