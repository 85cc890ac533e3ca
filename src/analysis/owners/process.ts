// Whether a process would end by itself, were it not for a timer.
import { follows } from '../../contracts/conventions.js';
import { addTo, memoizeWeakly } from '../../utils/memo.js';
import { callsIn, lastName } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Project } from '../core/context.js';
import { isInTest } from '../origins/test-code.js';

function specifiersIn({ statements }: ts.SourceFile): ts.StringLiteral[] {
  return statements
    .flatMap((each) =>
      ts.isImportDeclaration(each) || ts.isExportDeclaration(each) ? (each.moduleSpecifier ?? []) : [],
    )
    .filter(ts.isStringLiteral);
}

const importersIn = memoizeWeakly(({ contracts: { sources, symbols } }: Project) => {
  const importers = new Map<ts.Node | undefined, ts.SourceFile[]>();
  for (const file of sources) {
    for (const specifier of specifiersIn(file)) addTo(importers, symbols.at(specifier)?.valueDeclaration, file);
  }
  return importers;
});

const decidesExit = memoizeWeakly(
  (file: ts.SourceFile) =>
    specifiersIn(file).some(({ text }) => follows('isOfHost', text)) ||
    callsIn(file).some(({ expression }) => follows('decidesExit', lastName(expression))),
);

/** Whether a file is part of a server, of an extension, or of a command that exits when it is done. */
export function runsRegardless(project: Project, file: ts.SourceFile): boolean {
  const users = new Set([file]);
  for (const user of users) {
    if (decidesExit(user)) return true;
    for (const each of importersIn(project).get(user) ?? []) if (!isInTest(project, each)) users.add(each);
  }
  return false;
}
