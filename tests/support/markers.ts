// A fixture marks each line that must be reported with `// expect: RULE`. No other line may be.
import type { Linter } from 'eslint';
import { describe, expect, test } from 'vitest';
import { projectIn, sourceFilesIn } from './project.js';

export function marked(text: string) {
  return text
    .split('\n')
    .flatMap((line, index) =>
      [...line.matchAll(/\/\/ expect: ([a-z-]+)/g)].map(([, rule = '']) => `${String(index + 1)} ${rule}`),
    );
}

/** A report that is no finding, such as a parse error or a function that was not checked, shows its message. */
export function reported(messages: Linter.LintMessage[]) {
  return messages.map(({ line, ruleId, messageId, message }) => {
    const isFinding = ruleId && !['notChecked', 'failed', 'needsTypes'].includes(messageId ?? '');
    return `${String(line)} ${isFinding ? ruleId.replace('ownership/', '') : message}`;
  });
}

/** Tests every file in a folder. Those under `strict/` are linted with that preset. */
export function testFixtures(folder: string) {
  const files = sourceFilesIn(folder);
  const project = projectIn(folder);
  describe.each(files)('%s', (file) => {
    test('compiles', () => {
      expect(project.typeErrors(file)).toEqual([]);
    });
    test('is reported on the marked lines and no others', () => {
      const messages = project.lint(file, { preset: file.startsWith('strict') ? 'strict' : 'recommended' });
      expect(reported(messages)).toEqual(marked(project.text(file)));
    });
  });
}
