// Applies suggestions, and judges the code that they leave.
import path from 'node:path';
import type { Linter } from 'eslint';
import { ts } from '../../src/utils/typescript.js';
import { Project } from './project.js';

export interface Attempt {
  readonly file: string;
  readonly report: Linter.LintMessage;
  readonly suggestion: Linter.LintSuggestion;
  readonly output: string;
  /** What is wrong with the repaired code. */
  readonly faults: string[];
}

export function applyFix(text: string, { fix: { range, text: replacement } }: Linter.LintSuggestion) {
  return text.slice(0, range[0]) + replacement + text.slice(range[1]);
}

/** The comments of a text, and the contents of its strings and templates. Only imports may add to them. */
function proseOf(file: ts.SourceFile) {
  const found = new Map<number, string>();
  const visit = (node: ts.Node) => {
    if (ts.isStringLiteral(node) || ts.isTemplateLiteralToken(node)) found.set(node.getStart(), node.getText());
    const { text } = file;
    const comments = [ts.getLeadingCommentRanges(text, node.pos), ts.getTrailingCommentRanges(text, node.end)];
    for (const { pos, end } of comments.flatMap((each) => each ?? [])) {
      found.set(pos, text.slice(pos, end).replace(/\s+/g, ' '));
    }
    for (const child of node.getChildren()) if (!ts.isJSDoc(child)) visit(child);
  };
  visit(file);
  return [...found.values()];
}

/** The members of `items` that are left once each of `others` has cancelled one equal to it. */
function minus(items: readonly string[], others: readonly string[]) {
  const left = [...others];
  return items.filter((item) => !left.includes(item) || !left.splice(left.indexOf(item), 1));
}

/** Names a report by its rule and the code under it, since a repair moves lines and may change a message's advice. */
function identify(text: string, { ruleId, line, column, endColumn, message }: Linter.LintMessage) {
  const code = text.split('\n')[line - 1]?.slice(column - 1, (endColumn ?? column) - 1);
  return ruleId ? `${ruleId} at ${code ?? ''}` : message;
}

/** The copies of one file repeat its `declare global` blocks, and that clash is no fault of a repair. */
function typeErrorsIn(project: Project, file: string) {
  const lines = project.text(file).split('\n');
  const isGlobal = (error: string) =>
    lines
      .slice(0, Number.parseInt(error))
      .findLast((line) => /^\S/.test(line))
      ?.startsWith('declare global');
  return project.typeErrors(file).filter((error) => !isGlobal(error));
}

function presetOf(file: string) {
  return { preset: file.startsWith('strict') ? 'strict' : 'recommended' } as const;
}

/** Tries every suggestion on the files. Each result is a sibling of its original, and all share one program. */
export function attemptRepairs(files: string[] | Record<string, string>, root: string) {
  const original = new Project(files, root);
  const names = Array.isArray(files) ? files : Object.keys(files);
  const reports = new Map(names.map((file) => [file, original.lint(file, presetOf(file))]));
  const copies = [...reports]
    .flatMap(([file, all]) =>
      all.flatMap((report) => (report.suggestions ?? []).map((suggestion) => ({ file, report, suggestion }))),
    )
    .map((each, index) => ({
      ...each,
      copy: each.file.replace(/\.\w+$/, `.repair${String(index)}$&`),
      output: applyFix(original.text(each.file), each.suggestion),
    }));
  const repaired = new Project(Object.fromEntries(copies.map(({ copy, output }) => [copy, output])), root);
  const proseIn = ({ program }: Project, name: string) => {
    const source = program.getSourceFile(path.join(root, name));
    return source ? proseOf(source) : [];
  };
  const attempts = copies.map(({ copy, ...attempt }): Attempt => {
    const { file, report, output } = attempt;
    const others = reports.get(file)?.filter((each) => each !== report) ?? [];
    const allowed = others.map((each) => identify(original.text(file), each));
    const remaining = repaired.lint(copy, presetOf(file)).map((each) => identify(output, each));
    const faults = [
      ...typeErrorsIn(repaired, copy).map((error) => `does not compile: ${error}`),
      ...minus(remaining, allowed).map((each) => `is reported: ${each}`),
      ...minus(proseIn(original, file), proseIn(repaired, copy)).map((each) => `lost: ${each}`),
    ];
    return { ...attempt, faults };
  });
  return { reports, attempts };
}
