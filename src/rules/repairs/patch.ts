// Collects the edits of one repair, at the compiler's offsets, and turns them into one fix.
import { ts } from '../../utils/typescript.js';
import type { Repair } from '../support/create-rule.js';
import type { LintedFile } from '../support/run.js';
import {
  indentOf,
  layoutOf,
  lineStartAt,
  lineStartsIn,
  pastComments,
  spanOf,
  startsLine,
  type Layout,
} from './layout.js';

interface Edit extends ts.TextRange {
  readonly text: string;
  /** What it replaces is written again by another edit, comments and all. */
  readonly isMove?: boolean;
}

/** New code, a line each. A leading tab is one level of indentation, and a final `;` is written if the file uses them. */
export type Lines = readonly string[];

export function nested(lines: Lines): Lines {
  return lines.map((line) => `\t${line}`);
}

export class Patch {
  readonly layout: Layout;
  readonly #file: LintedFile;
  readonly #near: ts.Node;
  readonly #text: string;
  readonly #edits: Edit[] = [];
  /** How many levels each line moves, by its start. */
  readonly #shifts = new Map<number, number>();

  constructor(file: LintedFile, near: ts.Node) {
    this.#file = file;
    this.#near = near;
    this.#text = file.node.text;
    this.layout = layoutOf(file.node);
  }

  replace({ pos, end }: ts.TextRange, text: string): this {
    this.#edits.push({ pos, end, text });
    return this;
  }

  /** Replaces code that another edit writes elsewhere. */
  moveOut({ pos, end }: ts.TextRange, text: string): this {
    this.#edits.push({ pos, end, text, isMove: true });
    return this;
  }

  insert(pos: number, text: string): this {
    return this.replace({ pos, end: pos }, text);
  }

  /** Replaces a node with lines, of which the first starts where the node did. */
  replaceWithLines(node: ts.Node, lines: Lines): this {
    return this.replace(spanOf(node), this.#print(lines, indentOf(node)).trimStart());
  }

  /** Removes code, and its lines if nothing else is on them. */
  remove({ pos, end }: ts.TextRange): this {
    const start = lineStartAt(this.#text, pos);
    const gap = /^[ \t]*/.exec(this.#text.slice(end))?.[0].length ?? 0;
    const isAlone = !this.#text.slice(start, pos).trim() && /[\r\n]/.test(this.#text.charAt(end + gap));
    const previousEnd = start - (this.#text[start - 2] === '\r' ? 2 : 1);
    return this.replace(isAlone ? { pos: previousEnd, end } : { pos, end: end + gap }, '');
  }

  /** Adds lines below the code that ends at `position`. */
  addBelow(position: number, lines: Lines, indent: string): this {
    return this.insert(pastComments(this.#text, position), this.#print(lines, indent));
  }

  /** Adds lines above a statement and its comments. */
  addAbove(statement: ts.Statement, lines: Lines): this {
    const indent = indentOf(statement);
    const start = statement.getStart();
    if (startsLine(statement)) return this.addBelow(statement.pos, lines, indent);
    return this.insert(start, `${this.#print(lines, indent).trimStart()}${this.layout.newline}${indent}`);
  }

  /** Adds lines at the end of a block or class. */
  append(container: ts.Block | ts.ClassLikeDeclaration, lines: Lines): this {
    const children = ts.isBlock(container) ? container.statements : container.members;
    const last = children.at(-1);
    const outer = indentOf(container);
    const indent = last && indentOf(last) !== outer ? indentOf(last) : outer + this.layout.unit;
    const filled = children.end + this.#text.slice(children.end, container.end - 1).trimEnd().length;
    this.insert(filled, this.#print(lines, indent));
    const gap = { pos: filled, end: container.end - 1 };
    return lineStartsIn(this.#text, gap).length ? this : this.replace(gap, this.layout.newline + outer);
  }

  /** Indents the lines that start inside a range by one more level, or one less. */
  shift(range: ts.TextRange, levels: 1 | -1): this {
    for (const start of lineStartsIn(this.#text, range)) {
      const isBlank = /[\r\n]/.test(this.#text.charAt(start));
      if (isBlank || this.layout.literalLines.has(start)) continue;
      this.#shifts.set(start, (this.#shifts.get(start) ?? 0) + levels);
    }
    return this;
  }

  /** Nothing, if the edits would collide, drop a comment, join two statements or touch code that a parser has added to the script. */
  offer<Id extends string>(messageId: Id, data?: Repair<Id>['data']): Repair<Id> | undefined {
    if (this.#edits.some((edit) => this.#mayDropComment(edit) || this.#mayRunOn(edit))) return undefined;
    const edits = [...this.#indentations(), ...this.#edits].sort((a, b) => a.pos - b.pos || a.end - b.end);
    const pos = edits[0]?.pos ?? 0;
    let [text, end] = ['', pos];
    for (const edit of edits) {
      if (edit.pos < end) return undefined;
      text += this.#text.slice(end, edit.pos) + edit.text;
      end = edit.end;
    }
    const { source } = this.#file;
    if (!source.locate(this.#near, { pos, end })) return undefined;
    return { messageId, data, fix: { range: source.rangeOf({ pos, end }, this.#near), text } };
  }

  #mayDropComment({ pos, end, isMove }: Edit): boolean {
    const removed = this.#text.slice(pos, end);
    return !isMove && /\/[/*]/.test(removed) && !this.#edits.some(({ text }) => text.includes(removed));
  }

  /** Whether, for want of a semicolon, the code after new lines would be read as part of the last. */
  #mayRunOn({ pos, end, text }: Edit): boolean {
    if (this.layout.semicolon || pos !== end || !/^\r?\n.*[^\s{]$/s.test(text)) return false;
    return /^(\s*[([`*]|[ \t]*\w)/.test(this.#text.slice(end));
  }

  #indentations(): Edit[] {
    const { unit } = this.layout;
    return [...this.#shifts].flatMap(([start, levels]): Edit[] => {
      if (this.#edits.some(({ pos, end }) => pos < start && start <= end)) return [];
      if (levels >= 0) return [{ pos: start, end: start, text: unit.repeat(levels) }];
      return this.#text.startsWith(unit, start) ? [{ pos: start, end: start + unit.length, text: '' }] : [];
    });
  }

  #print(lines: Lines, indent: string): string {
    const { newline, unit, semicolon } = this.layout;
    const print = (line: string): string =>
      indent + line.replace(/^\t+/, (tabs) => unit.repeat(tabs.length)).replace(/;$/, semicolon);
    return lines.map((line) => newline + (line && print(line))).join('');
  }
}
