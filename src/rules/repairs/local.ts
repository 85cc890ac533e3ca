// Where a leaked value is named, or could be: the variable that a repair releases.
import { lifeOf, type Life } from '../../analysis/verdicts/lives.js';
import { canAwait, hasBody } from '../../utils/functions.js';
import { hasEffects, isAccess, isCall, outermost, soleVariableOf } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { LintedFile } from '../support/run.js';
import { spanOf } from './layout.js';
import { freshName, mentionsOf } from './names.js';
import type { Patch } from './patch.js';
import { writeRelease } from './write-release.js';

interface Position {
  /** A value is `inline` if it is used in the middle of an expression, and `dropped` if it is not used at all. */
  readonly form: 'variable' | 'parameter' | 'inline' | 'dropped';
  /** The declared name, or the expression that has none. */
  readonly node: ts.Node;
  readonly block: ts.Block;
  /** The index of the first statement of the block that runs while the value is held. */
  readonly first: number;
}

export interface Local extends Position {
  readonly name: string;
  readonly acquisition: ts.Node;
  readonly life: Life;
}

/** Whether `parent` always evaluates `child`, and does nothing that could be noticed before that. */
function evaluatesFirst(parent: ts.Node, child: ts.Node): boolean {
  if (ts.isOptionalChain(parent)) return parent.expression === child;
  const isPlain =
    isCall(parent) ||
    isAccess(parent) ||
    outermost(child) !== child ||
    ts.isVariableDeclaration(parent) ||
    (ts.isVariableDeclarationList(parent) && parent.declarations.length === 1) ||
    ts.isVariableStatement(parent) ||
    ts.isExpressionStatement(parent) ||
    ts.isReturnStatement(parent);
  return isPlain && !parent.forEachChild((each) => each.end <= child.pos && hasEffects(each));
}

function positionOf(acquisition: ts.Node): Position | undefined {
  const value = outermost(acquisition);
  const { parent } = value;
  if (ts.isParameter(parent)) {
    const isPlain = parent.name === value && ts.isIdentifier(value) && !parent.modifiers;
    const block = isPlain && hasBody(parent.parent) ? parent.parent.body : undefined;
    return block && ts.isBlock(block) ? { form: 'parameter', node: value, block, first: 0 } : undefined;
  }
  let statement = value;
  for (; !ts.isBlock(statement.parent); statement = statement.parent) {
    if (!evaluatesFirst(statement.parent, statement)) return undefined;
  }
  const block = statement.parent;
  const index = block.statements.indexOf(statement as ts.Statement);
  if (ts.isExpressionStatement(parent)) return { form: 'dropped', node: value, block, first: index + 1 };
  if (!ts.isVariableDeclaration(parent)) return { form: 'inline', node: value, block, first: index };
  const variable = soleVariableOf(statement);
  return variable && { form: 'variable', node: variable.name, block, first: index + 1 };
}

export function localFor({ project }: LintedFile, acquisition: ts.Node): Local | undefined {
  const position = positionOf(acquisition);
  const life = position && lifeOf(project, acquisition);
  if (!position || !life) return undefined;
  const { form, node, block } = position;
  const { types } = project.contracts;
  // The underscore tells other rules that the variable is not meant to be read.
  const prefix = form === 'dropped' ? '_' : '';
  const name = ts.isIdentifier(node) ? node.text : freshName(types.settled(types.at(node))[0], block, prefix);
  return { ...position, name, acquisition, life };
}

/** Moves an inline value into a declaration of its own, above its statement. */
export function extract(patch: Patch, { node, name, block, first }: Local, keyword: string): void {
  const statement = block.statements[first];
  const value = ts.isParenthesizedExpression(node) ? node.expression : node;
  if (statement) patch.addAbove(statement, [`${keyword} ${name} = ${value.getText()};`]).replace(spanOf(node), name);
}

/** Whether a promise that is returned as it is would outlast a value that guards the work, such as a lock. */
export function returnsGuardedWork({ project }: LintedFile, local: Local, last: number): boolean {
  const { types } = project.contracts;
  const { isGuard, isToken } = local.life.resource;
  const returnsPromise = (node: ts.Node): boolean => {
    if (ts.isReturnStatement(node)) return !!node.expression && types.isPromise(types.at(node.expression));
    return !ts.isExpression(node) && !ts.isFunctionLike(node) && !!node.forEachChild(returnsPromise);
  };
  const isUnread =
    local.form !== 'inline' && mentionsOf(local.name, local.block).length <= local.life.releases.length + 1;
  return (
    (isGuard === true || isToken === true || isUnread) &&
    local.block.statements.slice(local.first, last + 1).some(returnsPromise)
  );
}

/** The statement that releases the value of a local. */
export function writeReleaseOf(file: LintedFile, patch: Patch, local: Local): string | undefined {
  const { name: text, node, block, acquisition, life } = local;
  const type = file.project.contracts.types.at(node);
  return writeRelease(file, patch, { text, type, resource: life.resource, acquisition, canAwait: canAwait(block) });
}
