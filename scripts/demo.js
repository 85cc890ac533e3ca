// Lints the example with the built plugin. Its reports are the point, so only a failure to lint is an error.
import console from 'node:console';
import path from 'node:path';
import process from 'node:process';
import { ESLint } from 'eslint';

/** What the rules say when they could not check the code. */
const NOTICES = ['needsTypes', 'notChecked', 'failed'];

const eslint = new ESLint({ cwd: path.join(import.meta.dirname, '../examples') });
const results = await eslint.lintFiles('src');
const formatter = await eslint.loadFormatter('stylish');
console.log(await formatter.format(results));

const messages = results.flatMap((result) => result.messages);
if (messages.some(({ fatal, messageId = '' }) => fatal === true || NOTICES.includes(messageId))) process.exitCode = 1;
