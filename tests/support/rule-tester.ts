import path from 'node:path';
import { RuleTester, type RunTests } from '@typescript-eslint/rule-tester';
import { afterAll, describe, it } from 'vitest';
import { rules } from '../../src/rules/index.js';

RuleTester.afterAll = afterAll;
RuleTester.describe = describe;
RuleTester.it = it;

const root = path.join(import.meta.dirname, '../rules/project');

export const filename = 'sample.ts';

// With `project`, the tester runs from the root of the disk, and the plugin then sees a helper in a folder of tests.
const ruleTester = new RuleTester({
  languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: root } },
});

export function testRule(name: keyof typeof rules, tests: RunTests<string, []>) {
  // The tester pins its own copy of the types of a rule, which the compiler holds to be different.
  const rule: unknown = rules[name];
  ruleTester.run(name, rule as Parameters<typeof ruleTester.run<string, []>>[1], tests);
}

export const IMPORTS = "import { Conn, connect, createLock, watch } from './resources.js';";

/**
 * A case with one report. Each repair is given as a diff, whose lines start with a space, `-` or `+`.
 * The code before the repair is read from the first.
 */
export function repairCase(name: string, messageId: string, diffs: Record<string, string>, header = IMPORTS) {
  const side = (diff: string, hidden: string) =>
    header +
    diff
      .trimEnd()
      .split('\n')
      .filter((line) => !line.startsWith(hidden))
      .map((line) => line.slice(1))
      .join('\n');
  const suggestions = Object.entries(diffs).map(([id, diff]) => ({ messageId: id, output: side(diff, '-') }));
  return { name, filename, code: side(Object.values(diffs)[0] ?? '', '+'), errors: [{ messageId, suggestions }] };
}
