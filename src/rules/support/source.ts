// Turns the compiler's nodes into what a report shows: a tight range, a name and a line.
import type { ParserServicesWithTypeInformation, TSESLint, TSESTree } from '@typescript-eslint/utils';
import { ANY, HERE, isElementKey, type Path } from '../../utils/paths.js';
import { isAccess, isAssignment, isCall, isClosure, outermost, unwrapAwaited } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';

const MAX_NAME = 40;

/** The variable that a call's result goes straight into. */
export function variableFor(node: ts.Node): ts.Node | undefined {
  const value = outermost(node);
  const { parent } = value;
  if (ts.isVariableDeclaration(parent) || ts.isPropertyDeclaration(parent)) {
    return parent.initializer === value && ts.isMemberName(parent.name) ? parent.name : undefined;
  }
  return isAssignment(parent) && parent.right === value && (ts.isIdentifier(parent.left) || isAccess(parent.left))
    ? parent.left
    : undefined;
}

function isShort(node: ts.Node): boolean {
  return !/[\r\n{]|=>/.test(node.getText());
}

function firstWord(node: ts.Node): ts.TextRange {
  const pos = node.getStart();
  return { pos, end: Math.min(node.end, pos + (/^(\w+|\S)/.exec(node.getText())?.[0].length ?? 0)) };
}

/** The part of a node to underline: all of it if it is short, and otherwise its name. */
function tighten(node: ts.Node): ts.TextRange {
  if (ts.isReturnStatement(node))
    return node.expression && isShort(node) ? tighten(unwrapAwaited(node.expression)) : firstWord(node);
  if (ts.isSourceFile(node)) return { pos: 0, end: 0 };
  const { name } = node as ts.NamedDeclaration;
  const isDeclaration = !ts.isExpression(node) || ts.isFunctionLike(node) || ts.isClassLike(node);
  if (name && (isDeclaration || !isShort(node))) return tighten(name);
  if (isShort(node) && !ts.isFunctionLike(node)) return { pos: node.getStart(), end: node.end };
  return isCall(node) && !ts.isFunctionLike(unwrapAwaited(node.expression))
    ? tighten(node.expression)
    : firstWord(node);
}

/** The code of a node, cut down to fit in a message. */
export function abbreviate(node: ts.Node): string {
  if (ts.isVariableDeclaration(node) || ts.isParameter(node)) return abbreviate(node.name);
  if (ts.isObjectLiteralExpression(node) || ts.isObjectBindingPattern(node)) return '{…}';
  if (isClosure(node)) return '(…) => …';
  const text = node.getText().replace(/\s*[\r\n]\s*/g, '');
  if (text.length <= MAX_NAME && isShort(node)) return text;
  if (isCall(node))
    return `${ts.isNewExpression(node) ? 'new ' : ''}${abbreviate(node.expression)}(${node.arguments?.length ? '…' : ''})`;
  return ts.isPropertyAccessExpression(node) ? `…${node.name.text}` : `${text.slice(0, MAX_NAME)}…`;
}

/** The file being linted. A Vue or Svelte script is only part of it, so the compiler's offsets need shifting. */
export class Source {
  readonly code: Readonly<TSESLint.SourceCode>;
  readonly #services: ParserServicesWithTypeInformation;

  constructor(code: Readonly<TSESLint.SourceCode>, services: ParserServicesWithTypeInformation) {
    this.code = code;
    this.#services = services;
  }

  /** Where a range of the compiler's text, in or next to `near`, is in the linted file. */
  rangeOf({ pos, end }: ts.TextRange, near: ts.Node): TSESTree.Range {
    const shift = this.#shiftAt(near);
    return [pos + shift, end + shift];
  }

  /** Nothing, if the node is code that a parser has added to the script. */
  locate(node: ts.Node, range = tighten(node)): TSESTree.SourceLocation | undefined {
    const [start, end] = this.rangeOf(range, node);
    const isInFile =
      start >= 0 && this.code.text.slice(start, end) === node.getSourceFile().text.slice(range.pos, range.end);
    return isInFile ? { start: this.code.getLocFromIndex(start), end: this.code.getLocFromIndex(end) } : undefined;
  }

  /** "line 14", with the name of the file if it is not the one that `here` is in. */
  lineOf(node: ts.Node, here: ts.Node): string {
    const file = node.getSourceFile();
    const own = file === here.getSourceFile() ? this.locate(node)?.start.line : undefined;
    if (own !== undefined) return `line ${String(own)}`;
    const line = file.getLineAndCharacterOfPosition(tighten(node).pos).line + 1;
    return `line ${String(line)} of ${file.fileName.slice(file.fileName.lastIndexOf('/') + 1)}`;
  }

  /** The name that the user knows a value by, or what is at a path inside it. */
  nameOf(node: ts.Node, inside: Path = HERE): string {
    const whole = abbreviate(
      (isCall(node) || ts.isObjectLiteralExpression(node) ? variableFor(node) : undefined) ?? node,
    );
    return whole + inside.map((key) => (key === ANY ? '[…]' : isElementKey(key) ? `[${key}]` : `.${key}`)).join('');
  }

  /** "it", or the quoted name of `node` if that is not the `subject` of the sentence: its owner, or an alias. */
  referTo(node: ts.Node, subject: ts.Node): string {
    const name = this.nameOf(node);
    return (ts.isIdentifier(node) || isAccess(node)) && name !== this.nameOf(subject) ? `'${name}'` : 'it';
  }

  #shiftAt(node: ts.Node): number {
    if (node.getSourceFile().text === this.code.text) return 0;
    const isName = (each: ts.Node): ts.Node | undefined =>
      ts.isIdentifier(each) && this.#services.tsNodeToESTreeNodeMap.has(each) ? each : each.forEachChild(isName);
    for (let around = node as ts.Node | undefined; around; around = around.parent) {
      const name = isName(around);
      if (name) return this.#services.tsNodeToESTreeNodeMap.get(name).range[0] - name.getStart();
    }
    return 0;
  }
}
