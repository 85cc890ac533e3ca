import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { DiagnosticSeverity } from 'vscode-languageserver-protocol/node';
import { install, NEWEST } from '../install/support/stacks.js';
import { startServer } from './support/server.js';
import { Tab } from './support/tab.js';

const LEAK = '5:9 ownership/require-dispose: conn';

async function startEditor() {
  const project = (await install(NEWEST)).project(path.join(import.meta.dirname, 'fixtures'));
  const { connection, stop } = await startServer(project);
  onTestFinished(stop);
  return { project, open: (file: string) => Tab.open(connection, project, file) };
}

test('underlines a leak, with its message and a link to the page of its rule', async () => {
  const { project, open } = await startEditor();
  const report = await open('src/report.ts');
  const page = project.installed('eslint-plugin-ownership/docs/rules/require-dispose.md');
  const [diagnostic] = await report.diagnostics();

  expect(await report.squiggles()).toEqual([LEAK]);
  expect(diagnostic?.severity).toBe(DiagnosticSeverity.Error);
  expect(diagnostic?.message).toContain("'conn' is never");
  expect(diagnostic?.codeDescription?.href).toBe(pathToFileURL(page).href);
});

test('applies a repair', async () => {
  const { open } = await startEditor();
  const report = await open('src/report.ts');
  const repaired = report.text.replace('const conn', 'using conn');

  await report.quickFix(/'using'/);
  expect(report.text).toBe(repaired);
  expect(await report.squiggles()).toEqual([]);
});

test('follows unsaved edits', async () => {
  const { open } = await startEditor();
  const report = await open('src/report.ts');
  expect(await report.squiggles()).toEqual([LEAK]);

  await report.replace('  return', '  conn[Symbol.dispose]();\n  return');
  expect(await report.squiggles()).toEqual(['7:16 ownership/no-use-after-dispose: conn']);

  await report.replace('total(conn)', '0');
  expect(await report.squiggles()).toEqual([]);
});

test('follows a change to a callee in another file', async () => {
  const { open } = await startEditor();
  const [report, totals] = [await open('src/report.ts'), await open('src/totals.ts')];
  const release = 'conn[Symbol.dispose]();';
  expect(await report.squiggles()).toEqual([LEAK]);

  // An editor pulls the diagnostics of a file that has changed, which is how the parser learns its text.
  await totals.replace('return sum', `${release} return sum`);
  expect(await totals.squiggles()).toEqual([]);
  expect(await report.squiggles()).toEqual([]);

  await totals.replace(release, '');
  expect(await totals.squiggles()).toEqual([]);
  expect(await report.squiggles()).toEqual([LEAK]);
});
