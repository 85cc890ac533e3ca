import { usingFor } from '../../contracts/using.js';
import { descendants, hasEffects, outermost, receiverOf, soleVariableOf, unwrapAwaited } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Project } from '../core/context.js';
import type { Finding } from '../core/findings.js';
import { isConfinedTo, lifeOf } from './lives.js';

/** The call that is all that a `finally` block does, perhaps behind a check that `name` holds something. */
function soleCallIn(statement: ts.Statement, name: string): ts.CallExpression | undefined {
  if (ts.isBlock(statement)) {
    const [only, second] = statement.statements;
    return only && !second ? soleCallIn(only, name) : undefined;
  }
  if (ts.isIfStatement(statement)) {
    const isPresenceCheck = !statement.elseStatement && statement.expression.getText() === name;
    return isPresenceCheck ? soleCallIn(statement.thenStatement, name) : undefined;
  }
  const call = ts.isExpressionStatement(statement) ? unwrapAwaited(statement.expression) : undefined;
  return call && ts.isCallExpression(call) && receiverOf(call)?.getText() === name ? call : undefined;
}

function checkTry(project: Project, statement: ts.TryStatement): Finding[] {
  const { parent: block, finallyBlock } = statement;
  if (!finallyBlock || !ts.isBlock(block)) return [];
  const index = block.statements.indexOf(statement);
  const previous = block.statements[index - 1];
  const variable = previous && soleVariableOf(previous);
  const call = variable && soleCallIn(finallyBlock, variable.name.text);
  if (!variable?.initializer || !call) return [];
  const { name, initializer } = variable;
  // `using` releases at the end of the block, so nothing on the way there may notice the delay.
  const notices = (each: ts.Statement): boolean =>
    hasEffects(each) || descendants(each, ts.isIdentifier).some(({ text }) => text === name.text);
  if (block.statements.slice(index + 1).some(notices)) return [];
  const using = usingFor(project.contracts, name, [call]);
  const isAsync = using === 'await using';
  if (!using || isAsync !== ts.isAwaitExpression(outermost(call))) return [];
  const life = lifeOf(project, unwrapAwaited(initializer));
  if (life?.releases.length !== 1 || !isConfinedTo(block, life)) return [];
  return [{ kind: 'manual-scope', at: name, subject: name, other: call, isAsync }];
}

/** Finds each `try` whose `finally` only does what declaring the variable before it with `using` would do. */
export function checkManualScopes(project: Project, file: ts.SourceFile): Finding[] {
  return descendants(file, ts.isTryStatement).flatMap((statement) => checkTry(project, statement));
}
