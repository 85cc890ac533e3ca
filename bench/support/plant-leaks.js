// Takes one release at a time out of working code. No edit moves a line.
import ts from 'typescript';

/** @typedef {{ kind: string, line: number, source: string }} Plant */

const RELEASES = new Set(['dispose', 'close', 'release', 'unsubscribe', 'destroy']);

/**
 * @param {ts.Node} root
 * @returns {ts.Node[]}
 */
function nodesIn(root) {
  const nodes = [root];
  for (const node of nodes) node.forEachChild((child) => void nodes.push(child));
  return nodes.sort((a, b) => a.pos - b.pos);
}

/**
 * @param {ts.Node | undefined} node
 * @returns {boolean}
 */
function isMade(node) {
  return !!node && (ts.isCallOrNewExpression(node) || (ts.isAwaitExpression(node) && isMade(node.expression)));
}

/**
 * The text of what a node releases, if it is a release.
 * @param {ts.Node} node
 */
function releasedBy(node) {
  const callee = ts.isCallExpression(node) ? node.expression : undefined;
  return callee && ts.isPropertyAccessExpression(callee) && RELEASES.has(callee.name.text)
    ? callee.expression.getText()
    : undefined;
}

/**
 * The text of what a node fills with something newly made, if it does.
 * @param {ts.Node} node
 */
function filledBy(node) {
  if (ts.isVariableDeclaration(node) && isMade(node.initializer)) return node.name.getText();
  if (ts.isPropertyDeclaration(node) && isMade(node.initializer)) return `this.${node.name.getText()}`;
  const isAssignment = ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken;
  return isAssignment && isMade(node.right) ? node.left.getText() : undefined;
}

/**
 * Whether a call is the one release of something that its own function or class has made.
 * @param {ts.Node} call
 * @param {string} name
 */
function isSoleRelease(call, name) {
  const owner = ts.findAncestor(call, (node) =>
    name.startsWith('this.') ? ts.isClassLike(node) : ts.isFunctionLike(node),
  );
  const nodes = owner ? nodesIn(owner) : [];
  return (
    nodes.some((node) => filledBy(node) === name) && nodes.filter((node) => releasedBy(node) === name).length === 1
  );
}

/**
 * @param {ts.Node} node
 * @returns {[kind: string, end: number, replacement: string] | undefined}
 */
function editAt(node) {
  if (ts.isVariableDeclarationList(node) && node.flags & ts.NodeFlags.Using) {
    const [first] = node.declarations;
    return first && isMade(first.initializer) ? ['using made const', first.pos, 'const'] : undefined;
  }
  if (!ts.isCallExpression(node)) return undefined;
  if (['this._register', 'this.toDispose.push'].includes(node.expression.getText()) && isMade(node.arguments[0])) {
    return ['registration removed', node.arguments.pos, '('];
  }
  const name = releasedBy(node);
  if (node.expression.getText() === 'super.dispose') return ['super.dispose removed', node.end, 'void 0'];
  return name && isSoleRelease(node, name) ? ['release removed', node.end, '(undefined as any)'] : undefined;
}

/**
 * @param {string} fileName
 * @param {string} text
 * @returns {Plant[]}
 */
export function plantLeaks(fileName, text) {
  const file = ts.createSourceFile(fileName, text, ts.ScriptTarget.Latest, true);
  return nodesIn(file).flatMap((node) => {
    const [kind, end, replacement] = editAt(node) ?? [];
    if (!kind) return [];
    const start = node.getStart();
    const breaks = text.slice(start, end).replace(/[^\n]/g, '');
    const source = [text.slice(0, start), replacement, breaks, text.slice(end)].join('');
    return [{ kind, line: file.getLineAndCharacterOfPosition(start).line + 1, source }];
  });
}
