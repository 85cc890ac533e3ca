// Usage: node lint-file.js PRESET FILE, in a project's folder. Prints the file's reports as JSON.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { Linter } from 'eslint';
import ownership from 'eslint-plugin-ownership';
import tseslint from 'typescript-eslint';
import { programOf } from './program.js';

/** @typedef {{ line: number, rule: string, message: string }} Report */

/** The messages that say that code was not analysed. */
const NOTICES = ['needsTypes', 'notChecked', 'failed'];

const [, , preset, file = ''] = process.argv;
const filename = path.resolve(file);

const parserOptions = { programs: [programOf('tsconfig.json', [filename])], tsconfigRootDir: process.cwd() };
const config = {
  ...ownership.configs[/** @type {keyof typeof ownership.configs} */ (preset)],
  files: ['**/*.{ts,tsx,mts,cts}'],
  languageOptions: { parser: tseslint.parser, parserOptions },
};
const messages = new Linter().verify(readFileSync(filename, 'utf8'), config, { filename, allowInlineConfig: false });

/** @type {Report[]} */
const reports = messages.map(({ line, ruleId, messageId = '', message }) => {
  const rule = !ruleId || NOTICES.includes(messageId) ? 'fatal' : ruleId.replace('ownership/', '');
  return { line, rule, message };
});
process.stdout.write(JSON.stringify(reports));
