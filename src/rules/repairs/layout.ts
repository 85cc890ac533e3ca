// How a file is formatted, so that new code can look like the code around it.
import { memoizeWeakly } from '../../utils/memo.js';
import { descendants } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';

export interface Layout {
  readonly newline: string;
  /** One level of indentation. */
  readonly unit: string;
  readonly semicolon: string;
  readonly quote: string;
  /** The starts of the lines that begin inside a string or template, where white space is data. */
  readonly literalLines: ReadonlySet<number>;
}

export function lineStartAt(text: string, position: number): number {
  return position > 0 ? text.lastIndexOf('\n', position - 1) + 1 : 0;
}

/** The starts of the lines that begin after `pos`, up to `end`. */
export function lineStartsIn(text: string, { pos, end }: ts.TextRange): number[] {
  return [...text.slice(pos, end).matchAll(/\n/g)].map(({ index }) => pos + index + 1);
}

export function spanOf(node: ts.Node): ts.TextRange {
  return { pos: node.getStart(), end: node.end };
}

/** The white space that starts the line of a node. */
export function indentOf(node: ts.Node): string {
  const { text } = node.getSourceFile();
  const start = node.getStart();
  return /^[ \t]*/.exec(text.slice(lineStartAt(text, start), start))?.[0] ?? '';
}

export function startsLine(node: ts.Node): boolean {
  return lineStartAt(node.getSourceFile().text, node.getStart()) > node.pos;
}

/** Past the comments that follow a position on its line, which belong to what is before them. */
export function pastComments(text: string, position: number): number {
  return ts.getTrailingCommentRanges(text, position)?.at(-1)?.end ?? position;
}

function unitIn(node: ts.Node): string | undefined {
  const first = ts.isBlock(node) ? node.statements[0] : ts.isClassLike(node) ? node.members[0] : undefined;
  const unit = first ? indentOf(first).slice(indentOf(node).length) : '';
  return unit === '' ? node.forEachChild(unitIn) : unit;
}

function isText(node: ts.Node): node is ts.StringLiteral | ts.TemplateLiteralToken {
  return ts.isStringLiteral(node) || ts.isTemplateLiteralToken(node);
}

function isSimpleStatement(node: ts.Node): node is ts.Statement {
  return ts.isExpressionStatement(node) || ts.isVariableStatement(node) || ts.isImportDeclaration(node);
}

export const layoutOf = memoizeWeakly((file: ts.SourceFile): Layout => {
  const { text } = file;
  const literals = descendants(file, isText);
  const statements = descendants(file, isSimpleStatement);
  const terminated = statements.filter(({ end }) => text[end - 1] === ';');
  return {
    newline: /\r?\n/.exec(text)?.[0] ?? '\n',
    unit: unitIn(file) ?? '  ',
    semicolon: terminated.length * 2 >= statements.length ? ';' : '',
    quote: literals.find(ts.isStringLiteral)?.getText()[0] ?? "'",
    literalLines: new Set(literals.flatMap((literal) => lineStartsIn(text, spanOf(literal)))),
  };
});

export function isJavaScript(node: ts.Node): boolean {
  return (node.flags & ts.NodeFlags.JavaScriptFile) !== 0;
}
