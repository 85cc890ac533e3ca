// Applies suggestions, and judges the code that they leave.
import path from 'node:path';
import type { Linter } from 'eslint';
import { ts } from '../../src/utils/typescript.js';
import { Project, projectIn, sourceFilesIn } from './project.js';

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

/** The comments of a text, and the contents of its strings and templates. A corrected removal may lose its own strings. */
function proseOf(file: ts.SourceFile, removals: readonly Linter.LintMessage[] = []) {
  const found = new Map<number, string>();
  const starts = removals.map(({ line, column }) => file.getPositionOfLineAndCharacter(line - 1, column - 1));
  const isRemoval = (node: ts.Node) =>
    ts.isCallExpression(node) &&
    starts.some((start) => node.expression.getStart() <= start && start < node.expression.end);
  const visit = (node: ts.Node) => {
    const isText = ts.isStringLiteral(node) || ts.isTemplateLiteralToken(node);
    if (isText && !ts.findAncestor(node, isRemoval)) found.set(node.getStart(), node.getText());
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

type Offer = Pick<Attempt, 'file' | 'report' | 'suggestion'>;

/** Repairs that are tried on one copy of their file. */
interface Batch {
  readonly file: string;
  readonly offers: Offer[];
}

/** Repairs of different top-level statements share a copy, since each copy costs a type check. */
function batchesOf(file: string, source: ts.SourceFile | undefined, offers: readonly Offer[]) {
  const statementOf = ({ suggestion: { fix } }: Offer) =>
    source?.statements.find(({ pos, end }) => pos <= fix.range[0] && fix.range[1] <= end);
  const areApart = (a: Offer, b: Offer) =>
    a.report !== b.report && !!statementOf(a) && !!statementOf(b) && statementOf(a) !== statementOf(b);
  const batches: Batch[] = [];
  for (const offer of offers) {
    const batch = batches.find((each) => each.offers.every((other) => areApart(offer, other)));
    if (batch) batch.offers.push(offer);
    else batches.push({ file, offers: [offer] });
  }
  return batches;
}

/** Tries every suggestion on the texts, or else on the files of the folder. Each result is a sibling of its original, and all share one program. */
export function attemptRepairs(root: string, texts?: Record<string, string>) {
  const original = texts ? new Project(texts, root) : projectIn(root);
  const names = texts ? Object.keys(texts) : sourceFilesIn(root);
  const reports = new Map(names.map((file) => [file, original.lint(file, presetOf(file))]));
  const sourceOf = ({ program }: Project, name: string) => program.getSourceFile(path.join(root, name));
  const proseIn = (project: Project, name: string, removals?: readonly Linter.LintMessage[]) => {
    const source = sourceOf(project, name);
    return source ? proseOf(source, removals) : [];
  };

  function judge(batches: readonly Batch[]) {
    const copies = batches.map(({ file, offers }, index) => {
      const lastFirst = offers.map(({ suggestion }) => suggestion).sort((a, b) => b.fix.range[0] - a.fix.range[0]);
      const copy = file.replace(/\.\w+$/, `.repair${String(index)}$&`);
      return { file, offers, copy, output: lastFirst.reduce(applyFix, original.text(file)) };
    });
    const repaired = new Project(Object.fromEntries(copies.map(({ copy, output }) => [copy, output])), root);
    return copies.map(({ file, offers, copy, output }) => {
      const mended = offers.map(({ report }) => report);
      const others = reports.get(file)?.filter((each) => !mended.includes(each)) ?? [];
      const allowed = others.map((each) => identify(original.text(file), each));
      const remaining = repaired.lint(copy, presetOf(file)).map((each) => identify(output, each));
      const removals = mended.filter(({ ruleId }) => ruleId === 'ownership/no-mismatched-release');
      const faults = [
        ...typeErrorsIn(repaired, copy).map((error) => `does not compile: ${error}`),
        ...minus(remaining, allowed).map((each) => `is reported: ${each}`),
        ...minus(proseIn(original, file, removals), proseIn(repaired, copy)).map((each) => `lost: ${each}`),
      ];
      return { file, offers, faults };
    });
  }

  const offered = [...reports].map(([file, all]) => ({
    file,
    offers: all.flatMap((report) => (report.suggestions ?? []).map((suggestion) => ({ file, report, suggestion }))),
  }));
  const faulty = judge(offered.flatMap(({ file, offers }) => batchesOf(file, sourceOf(original, file), offers))).filter(
    ({ faults }) => faults.length,
  );
  // The repairs of a batch with a fault are tried again one by one, to find whose it is.
  const alone = judge(faulty.flatMap(({ file, offers }) => offers.map((offer) => ({ file, offers: [offer] }))));
  const attempts = offered
    .flatMap(({ offers }) => offers)
    .map((offer): Attempt => ({
      ...offer,
      output: applyFix(original.text(offer.file), offer.suggestion),
      faults: alone.find(({ offers }) => offers.includes(offer))?.faults ?? [],
    }));
  return { reports, attempts };
}
