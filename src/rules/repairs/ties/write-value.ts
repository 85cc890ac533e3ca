// Writes an expression as the initialiser of a new variable or field.
import { descendants, isCall, isClosure, isThis, unwrap } from '../../../utils/syntax.js';
import { ts } from '../../../utils/typescript.js';
import type { LintedFile } from '../../support/run.js';
import { indentOf, isJavaScript, layoutOf, lineStartsIn, spanOf } from '../layout.js';
import { writeType } from './write-type.js';

interface Insertion extends ts.TextRange {
  readonly text: string;
}

function insertion(pos: number, text: string): Insertion {
  return { pos, end: pos, text };
}

/** A closure that leaves its call no longer has the types of its parameters from there. */
function annotationsOf(file: LintedFile, closure: ts.SignatureDeclaration): Insertion[] | undefined {
  const insertions: Insertion[] = [];
  for (const parameter of closure.parameters.filter(({ type }) => !type)) {
    const type = parameter.initializer ? undefined : writeType(file, file.project.contracts.types.at(parameter));
    if (type === undefined) return undefined;
    const isBare = !file.node.text.slice(closure.getStart(), parameter.getStart()).includes('(');
    if (isBare) insertions.push(insertion(parameter.getStart(), '('));
    insertions.push(insertion(parameter.end, `: ${type}${isBare ? ')' : ''}`));
  }
  return insertions;
}

function indentationsOf(node: ts.Node, indent: string): Insertion[] {
  const file = node.getSourceFile();
  const old = indentOf(node);
  return lineStartsIn(file.text, spanOf(node))
    .filter((pos) => !layoutOf(file).literalLines.has(pos) && file.text.startsWith(old, pos))
    .filter((pos) => !/[\r\n]/.test(file.text.charAt(pos)))
    .map((pos) => ({ pos, end: pos + old.length, text: indent }));
}

/** Whether the types inside an expression, or that of its `this`, may come from the call that it is given to. */
function leansOnCall(node: ts.Expression): boolean {
  if (ts.isFunctionExpression(node)) return descendants(node, (each): each is ts.Node => isThis(each)).length > 0;
  const closures = isClosure(node) ? [] : descendants(node, isClosure);
  return closures.some(({ parameters }) => parameters.some(({ type }) => !type));
}

/** The code of an expression, comments and all, for a line with this indentation. */
export function writeValue(file: LintedFile, value: ts.Expression, indent: string): string | undefined {
  const isParenthesised = ts.isParenthesizedExpression(value) && !/\/[/*]|,/.test(value.getText());
  const node = isParenthesised ? value.expression : value;
  const inner = unwrap(node);
  const annotations = inner === node && isClosure(node) && !isJavaScript(node) ? annotationsOf(file, node) : [];
  if (!annotations || (isCall(value.parent) && leansOnCall(inner))) return undefined;
  let [text, end] = ['', node.getStart()];
  for (const edit of [...annotations, ...indentationsOf(node, indent)].sort((a, b) => a.pos - b.pos)) {
    text += file.node.text.slice(end, edit.pos) + edit.text;
    end = edit.end;
  }
  return text + file.node.text.slice(end, node.end);
}
