import { lintBare } from '../../support/project.js';
import { PRELUDE, type Printer } from './print.js';

/** The reports on a printed function, each with the statement that it is about. */
export function lintProgram({ lines, statements }: Printer, preset: 'recommended' | 'strict' = 'recommended') {
  const code = [...PRELUDE, ...lines].join('\n');
  const messages = lintBare(code, { preset, rules: { 'ownership/prefer-using': 'off' } });
  const reports = messages.map(({ ruleId, line, message }) => ({
    rule: ruleId?.replace('ownership/', ''),
    at: statements.get(line - 1 - PRELUDE.length),
    text: `${String(line)}: ${message}`,
  }));
  return { code, reports };
}

/** `RUNS=2000 SEED=7 npx vitest run tests/properties` searches further than CI does. */
export function search(numRuns: number) {
  return { numRuns: Number(process.env.RUNS ?? numRuns), seed: Number(process.env.SEED ?? 20261221) };
}
