import path from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Project } from '../support/project.js';
import { search } from './support/lint-program.js';
import { haveOneCause, isEvident } from './support/owner-evidence.js';
import { ownerPrograms, type Owner, type Program } from './support/owner-programs.js';
import { printOwner } from './support/print-owner.js';
import { runOwner } from './support/run-owner.js';

/** React's real declarations are found from here. */
const ROOT = path.join(import.meta.dirname, '../libraries/fixtures');

const PRELUDE = [
  `import type { EventEmitter } from 'node:events';`,
  `import { useEffect } from 'react';`,
  'declare function coin(): boolean;',
  'declare function note(value?: unknown): void;',
  'interface Store { subscribe(listener: () => void, priority: number): () => void }',
  'export function start(bus: EventEmitter, store: Store) {',
];

/** Lints programs as the files of one project, because a new checker costs far more than a file does. */
function compare(programs: Program[]) {
  const printed = programs.map((program, index) => {
    const lines = printOwner(program);
    const body = lines.map(({ text }) => `  ${text}`).join('\n');
    return { program, lines, body, file: `sample-${String(index)}.ts`, code: [...PRELUDE, body, '}'].join('\n') };
  });
  const project = new Project(Object.fromEntries(printed.map(({ file, code }) => [file, code])), ROOT);
  return printed.map(({ program, lines, body, file, code }) => {
    const leaked = runOwner(program.owner, body);
    const reports = project.lint(file).map(({ line, message }) => ({
      tie: lines[line - 1 - PRELUDE.length]?.tie ?? -1,
      text: `${String(line)}: ${message}`,
    }));
    // One cause gives one report.
    const isFirst = (tie: number, at: number) => reports.findIndex((each) => each.tie === tie) === at;
    const invented = reports.filter(({ tie }, at) => !leaked.has(tie) || !isFirst(tie, at)).map(({ text }) => text);
    const due = [...leaked].filter((tie) => isEvident(program, tie));
    const missed = due.filter((tie) => !reports.some((each) => haveOneCause(program, each.tie, tie)));
    return { code, invented, missed, isFaulty: due.length > 0, isCorrect: leaked.size === 0 };
  });
}

test.each<Owner>(['call', 'effect', 'object', 'handle', 'operation'])(
  'the reports are the ties that running every path leaves behind: %s',
  (owner) => {
    const results = compare(fc.sample(ownerPrograms(owner), search(60)));
    // A sample is not shrunk, so the shortest comes first.
    for (const { code, invented, missed } of results.toSorted((a, b) => a.code.length - b.code.length)) {
      expect({ invented, missed }, code).toEqual({ invented: [], missed: [] });
    }
    expect(results.filter(({ isFaulty }) => isFaulty).length).toBeGreaterThan(results.length / 10);
    expect(results.filter(({ isCorrect }) => isCorrect).length).toBeGreaterThan(results.length / 10);
  },
);
