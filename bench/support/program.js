// One program for a project of a checkout, whatever its tsconfig leaves out.
import { readdirSync } from 'node:fs';
import path from 'node:path';
import ts from 'typescript';

const SKIPPED_FOLDERS = ['node_modules', 'dist', '.git'];
const SOURCE = /(?<!\.d)\.(tsx?|[cm]ts)$/;
const NO_INPUTS = 18003;

/**
 * @param {string} folder
 * @returns {string[]}
 */
export function sourcesUnder(folder) {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const place = path.resolve(folder, entry.name);
    if (entry.isDirectory()) return SKIPPED_FOLDERS.includes(entry.name) ? [] : sourcesUnder(place);
    return entry.isFile() && SOURCE.test(entry.name) ? [place] : [];
  });
}

/**
 * A program with a tsconfig's options and files, and `sources` besides.
 * @param {string} tsconfig
 * @param {string[]} sources
 */
export function programOf(tsconfig, sources) {
  const describe = (/** @type {ts.Diagnostic} */ { messageText }) =>
    `${tsconfig}: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`;
  const parsed = ts.getParsedCommandLineOfConfigFile(path.resolve(tsconfig), undefined, {
    ...ts.sys,
    onUnRecoverableConfigFileDiagnostic(diagnostic) {
      throw new Error(describe(diagnostic));
    },
  });
  if (!parsed) throw new Error(`${tsconfig} cannot be read.`);
  // An `extends` that is not installed changes the types, and so the reports.
  for (const error of parsed.errors) if (error.code !== NO_INPUTS) console.error(describe(error));
  // Before TypeScript 6, a tsconfig without `types` took all that are installed.
  const options = { ...parsed.options, types: parsed.options.types ?? ['*'] };
  return ts.createProgram([...new Set([...parsed.fileNames, ...sources])], options);
}
