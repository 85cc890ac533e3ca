// Which code belongs to a test, or to a demo, which is as short-lived.
import { relative } from 'node:path';
import { follows } from '../../contracts/conventions.js';
import { declarationsOf } from '../../contracts/symbols.js';
import { memoize, memoizeWeakly } from '../../utils/memo.js';
import { choicesOf, hasModifier, isCall, isClosure, rootOf, type Call } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Project } from '../core/context.js';

/** The name that `it`, `it.skip`, `it.each(rows)` or a choice between such starts from. */
function rootsOfCallee(callee: ts.Expression): ts.Identifier[] {
  const root = rootOf(callee);
  if (ts.isCallExpression(root)) return rootsOfCallee(root.expression);
  if (ts.isTaggedTemplateExpression(root)) return rootsOfCallee(root.tag);
  return ts.isIdentifier(root) ? [root] : (choicesOf(root)?.flatMap(rootsOfCallee) ?? []);
}

/** The names that a file gives to what it imports, where the exporter's may be another. */
const renamedIn = memoizeWeakly(({ statements }: ts.SourceFile) =>
  statements.filter(ts.isImportDeclaration).flatMap(({ importClause }) => {
    const bindings = importClause?.namedBindings;
    const renamed =
      bindings && ts.isNamedImports(bindings) ? bindings.elements.filter((each) => each.propertyName) : [];
    return [importClause?.name, ...renamed.map(({ name }) => name)].map((name) => name?.text);
  }),
);

/** A runner's types are often missing, and projects wrap its functions, so the usual names count too. */
function isRunners({ contracts: { models, symbols } }: Project, call: Call): boolean {
  const isModelled = (name: ts.Identifier): boolean =>
    (models.index.owners.has(name.text) || renamedIn(name.getSourceFile()).includes(name.text)) &&
    declarationsOf(symbols.at(name)).some((each) => models.behaviourOf(each)?.owner === 'test');
  const [title] = call.arguments ?? [];
  const isTitled = !!title && (ts.isStringLiteralLike(title) || ts.isTemplateExpression(title));
  const hasCallback = !!call.arguments?.some(isClosure);
  return (
    hasCallback &&
    rootsOfCallee(call.expression).some((name) => (isTitled && follows('declaresTests', name.text)) || isModelled(name))
  );
}

const kindsOfFile = memoizeWeakly((project: Project) =>
  memoize((file: ts.SourceFile) => {
    const path = relative(project.root, file.fileName).replaceAll('\\', '/');
    return {
      isAmongTests: follows('holdsTests', path) || follows('holdsDemos', path),
      declaresTests: project.lowering.outlineOf(file).calls.some((call) => isRunners(project, call)),
    };
  }),
);

/** Whether code is in a runner's callback, or is a helper: among the project's tests, or one that only the tests of its file can reach. */
export function isInTest(project: Project, node: ts.Node): boolean {
  const { isAmongTests, declaresTests } = kindsOfFile(project)(node.getSourceFile());
  if (isAmongTests || ts.findAncestor(node, (each) => isCall(each) && isRunners(project, each))) return true;
  return declaresTests && !ts.findAncestor(node, (each) => hasModifier(each, ts.SyntaxKind.ExportKeyword));
}
