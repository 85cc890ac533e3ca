// The JSDoc tags. They are read from the comment's text, which every compiler backend provides.
import { memoizeWeakly } from '../utils/memo.js';
import { isClosure } from '../utils/syntax.js';
import { ts } from '../utils/typescript.js';

export interface Tag extends ts.TextRange {
  readonly name: 'resource' | 'retain' | 'view' | 'returnsOwned' | 'takes' | 'borrows';
  /** The word after the tag, or the empty string. */
  readonly subject: string;
}

// JSDoc has its own `@borrows a as b`, which copies documentation.
const TAG =
  /(?<=[\s*])@(resource|retain|view|returnsOwned|takes|borrows(?![ \t]+\S+[ \t]+as\s))(?![\w-])(?:[ \t]+([^\s*@,]+))?/g;

const NONE: readonly Tag[] = [];

export const hasTags = memoizeWeakly((file: ts.SourceFile) =>
  /[\s*]@(resource|retain|view|returnsOwned|takes|borrows)(?![\w/-])/.test(file.text),
);

/** The methods that `@resource` and `@retain` tags name. */
export const methodsTaggedIn = memoizeWeakly(({ text }: ts.SourceFile) => {
  return [...text.matchAll(TAG)].flatMap(([, name, subject = '']) =>
    name === 'resource' || name === 'retain' ? [subject.replace(/\(\)$/, '')] : [],
  );
});

/** The node that a declaration's comment stands in front of. */
function commented(declaration: ts.Node): ts.Node {
  const { parent } = declaration;
  if (ts.isVariableDeclaration(declaration)) return ts.isVariableStatement(parent.parent) ? parent.parent : declaration;
  const isValue = isClosure(declaration) || ts.isClassExpression(declaration) || ts.isFunctionTypeNode(declaration);
  const isNamed =
    ts.isVariableDeclaration(parent) ||
    ts.isPropertyDeclaration(parent) ||
    ts.isPropertyAssignment(parent) ||
    ts.isPropertySignature(parent) ||
    ts.isTypeAliasDeclaration(parent);
  return isValue && isNamed ? commented(parent) : declaration;
}

export function tagsOf(declaration: ts.Node): readonly Tag[] {
  const file = declaration.getSourceFile();
  if (declaration === file || !hasTags(file)) return NONE;
  const { text } = file;
  const { pos } = commented(declaration);
  const comments = [
    ...(ts.getTrailingCommentRanges(text, pos) ?? []),
    ...(ts.getLeadingCommentRanges(text, pos) ?? []),
  ];
  const comment = comments.findLast((each) => text.startsWith('/**', each.pos));
  if (!comment) return NONE;
  return [...text.slice(comment.pos, comment.end).matchAll(TAG)].map(
    ({ 0: whole, 1: name, 2: subject = '', index }) => ({
      name: name as Tag['name'],
      subject: subject.replace(/\(\)$/, ''),
      pos: comment.pos + index,
      end: comment.pos + index + whole.length,
    }),
  );
}
