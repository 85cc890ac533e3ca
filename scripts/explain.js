// Usage: npm run explain -- FILE:LINE [--strict]
// Prints the graph of the function at that line, and the states of each value that is followed through it.
import path from 'node:path';
import { parseArgs } from 'node:util';
import { explain } from '../dist/analysis/explain.js';
import { readSettings } from '../dist/contracts/settings.js';
import { ts } from '../dist/utils/typescript.js';

const { values, positionals } = parseArgs({ allowPositionals: true, options: { strict: { type: 'boolean' } } });
const [, name, line] = /^(.+):(\d+)$/.exec(positionals[0] ?? '') ?? [];
if (!name) throw new Error('Usage: npm run explain -- FILE:LINE [--strict]');

const fileName = path.resolve(name);
const config = ts.findConfigFile(path.dirname(fileName), (file) => ts.sys.fileExists(file));
const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic: () => undefined };
const parsed = config ? ts.getParsedCommandLineOfConfigFile(config, undefined, host) : undefined;
const program = ts.createProgram([fileName, ...(parsed?.fileNames ?? [])], parsed?.options ?? {});
const file = program.getSourceFile(fileName);
if (!file) throw new Error(`Cannot read ${fileName}.`);

const start = file.getPositionOfLineAndCharacter(Number(line) - 1, 0);
const position = start + file.text.slice(start).search(/\S/);
console.log(explain(program, file, readSettings({ strict: values.strict }, process.cwd()), position));
