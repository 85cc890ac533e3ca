// Jest and Mocha declare the same globals. Among the other fixtures, one's declarations would hide the other's.
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { marked, reported } from '../support/markers.js';
import { Project } from '../support/project.js';

describe.each<[string, Record<string, 'recommended' | 'strict'>]>([
  ['Jest', { 'jest.ts': 'recommended', 'strict/jest.ts': 'strict' }],
  ['Mocha', { 'mocha.ts': 'recommended', 'strict/mocha.ts': 'strict', 'quiet/test-suite-result.ts': 'strict' }],
])('with only the globals of %s', (_, presets) => {
  const project = new Project(Object.keys(presets), path.join(import.meta.dirname, 'fixtures'));
  test.each(Object.entries(presets))('%s is reported on the marked lines in %s', (file, preset) => {
    expect(project.typeErrors(file)).toEqual([]);
    expect(reported(project.lint(file, { preset }))).toEqual(marked(project.text(file)));
  });
});
