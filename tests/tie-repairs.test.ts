// The repairs of listeners, timers and effects. Each file in `tie-repairs/` has a header that its samples share, and then
// a diff under each `@@ SUGGESTION: title`. A sample has one report, and `none` says that this has no repair.
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { handleReleasedBy } from '../src/contracts/resource.js';
import { wordsFor } from '../src/rules/support/releases.js';
import { Project } from './support/project.js';
import { applyFix, attemptRepairs } from './support/repairs.js';

const SAMPLES = path.join(import.meta.dirname, 'tie-repairs');
/** From here the samples can import the frameworks. */
const ROOT = path.join(import.meta.dirname, 'libraries/fixtures');

function sideOf(diff: string, hidden: '+' | '-') {
  const lines = diff.split('\n').filter((line) => !line.startsWith(hidden));
  return lines.map((line) => line.slice(1)).join('\n');
}

const samples = readdirSync(SAMPLES).flatMap((name) => {
  const [header = '', ...sections] = readFileSync(path.join(SAMPLES, name), 'utf8').split(/^@@ /m);
  return sections.map((section, index) => {
    const [, id = '', title = '', diff = ''] = /^(\w+): (.*?)\n(.*)/s.exec(section) ?? [];
    const file = name.replace(/(\.\w+)\.diff$/, `-${String(index + 1)}$1`);
    return { id, title, file, before: sideOf(header + diff, '+'), after: sideOf(header + diff, '-') };
  });
});

const repairable = samples.filter(({ id }) => id !== 'none');
const { reports, attempts } = attemptRepairs(ROOT, Object.fromEntries(samples.map((each) => [each.file, each.before])));

/** `void` is offered for any result that is dropped, and is tested with the other repairs. */
const isOfTie = ({ messageId }: { messageId?: string | undefined }) => messageId !== 'markDeliberate';

function outcomeOf(file: string) {
  const repairs = attempts
    .filter((each) => each.file === file && isOfTie(each.suggestion))
    .map(({ suggestion, output, faults }) => ({ id: suggestion.messageId, output, faults }));
  return { reports: reports.get(file)?.length, repairs };
}

describe('a repair is as written, compiles and clears its report', () => {
  test.each(repairable)('$id $title', ({ id, file, after }) => {
    expect(outcomeOf(file)).toEqual({ reports: 1, repairs: [{ id, output: after, faults: [] }] });
  });
});

describe('no repair is offered where', () => {
  test.each(samples.filter(({ id }) => id === 'none'))('$title', ({ file }) => {
    expect(outcomeOf(file)).toEqual({ reports: 1, repairs: [] });
  });
});

test('repairs follow a file with tabs, CRLF and no semicolons', () => {
  const reformat = (text: string) =>
    text
      .replace(/^( {2})+/gm, (indent) => '\t'.repeat(indent.length / 2))
      .replace(/;$/gm, '')
      .replaceAll('\n', '\r\n');
  const project = new Project(Object.fromEntries(repairable.map(({ file, before }) => [file, reformat(before)])), ROOT);
  const outputs = repairable.flatMap(({ file }) =>
    project
      .lint(file)
      .flatMap(({ suggestions = [] }) => suggestions.filter(isOfTie).map((each) => applyFix(project.text(file), each))),
  );
  expect(outputs).toEqual(repairable.map(({ after }) => reformat(after)));
});

test.each([
  ['abort', 'aborted'],
  ['kill', 'killed'],
  ['stop', 'stopped'],
  ['cancelAnimationFrame', 'cancelled'],
  ['clearInterval', 'cleared'],
  ['revokeObjectURL', 'revoked'],
  ['unobserve', 'released'],
])('a message says that what `%s` ends is never %s', (releaser, word) => {
  expect(wordsFor(handleReleasedBy(releaser, { duty: 'always' })).released).toBe(word);
});

test('a message says what to call when an effect drops the function that would end a subscription', () => {
  const sample = samples.find(({ before }) => before.includes('watchSize'));
  expect(reports.get(sample?.file ?? '')?.[0]?.message).toMatch(/, call the function that it returns\.$/);
});
