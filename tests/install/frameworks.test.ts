// The parsers of Vue and Svelte give the compiler a text of their own making, and Svelte's declares the runes in it.
import { expect, test } from 'vitest';
import { markedIn, reportedIn } from './support/reports.js';
import { install, NEWEST } from './support/stacks.js';

const project = (await install(NEWEST)).project('frameworks');
const results = await project.eslint(['src/*.{vue,svelte,svelte.ts}']);

test.each(['.vue', '.svelte', '.svelte.ts'])('%s files are reported on the marked lines and no others', (extension) => {
  const own = results.filter(({ file }) => file.endsWith(extension));
  expect(own).not.toEqual([]);
  expect(reportedIn(own)).toEqual(markedIn(own, project));
});
