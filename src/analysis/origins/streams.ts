// Whether a subscription to a stream of values ends by itself, by the models of its source and its operators.
import { follows } from '../../contracts/conventions.js';
import { valuesOfField } from '../../contracts/fields.js';
import type { StreamRole } from '../../libraries/model.js';
import { classOfThis, hasBody, resultsOf, routineAround } from '../../utils/functions.js';
import { fieldOf, isCall, lastName, receiverOf, unwrap, type Call } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Project } from '../core/context.js';

interface Pipeline {
  readonly source: ts.Expression | undefined;
  readonly operators: readonly (StreamRole | undefined)[];
}

export function streamRoleOf({ contracts }: Project, node: ts.Node | undefined): StreamRole | undefined {
  return node && ts.isCallExpression(node) ? contracts.callees.of(node).behaviour?.stream : undefined;
}

/** Takes apart the receiver of `source.pipe(a(), b()).subscribe()`. */
export function pipelineOf(project: Project, subscribe: Call): Pipeline {
  const operators: ts.Expression[] = [];
  let source = receiverOf(subscribe);
  while (source && ts.isCallExpression(source) && streamRoleOf(project, source) === 'pipe') {
    operators.push(...source.arguments);
    source = receiverOf(source);
  }
  return { source, operators: operators.map((each) => streamRoleOf(project, each)) };
}

export function endsByOperator(project: Project, subscribe: Call): boolean {
  return pipelineOf(project, subscribe).operators.includes('ends');
}

const MAX_STEPS = 4;

/** What a call or a name is seen to give: the results of a function, or the initialiser of a variable or field. */
function valuesBehind({ contracts: { symbols, callees } }: Project, node: ts.Expression): readonly ts.Expression[] {
  const declaration = isCall(node) ? callees.of(node).body : symbols.at(node)?.valueDeclaration;
  if (declaration && hasBody(declaration)) return resultsOf(declaration);
  const isNamed = declaration && (ts.isVariableDeclaration(declaration) || ts.isPropertyDeclaration(declaration));
  return isNamed && declaration.initializer ? [declaration.initializer] : [];
}

/** A field that a method fills with a new subject stands for one piece of work at a time. */
function isRenewedField(node: ts.Expression): boolean {
  const [type, field] = [classOfThis(node), fieldOf(node)];
  const values = type && field ? valuesOfField(type, field) : [];
  return values.some((each) => ts.isNewExpression(each) && routineAround(each) !== type);
}

function neverCompletes(project: Project, expression: ts.Expression | undefined, steps: number): boolean {
  if (!expression || steps > MAX_STEPS) return false;
  const { models, types } = project.contracts;
  const node = unwrap(expression);
  const role = ts.isPropertyAccessExpression(node)
    ? models.behaviourOfProperty(node)?.stream
    : streamRoleOf(project, node);
  if (role === 'pipe' && isCall(node))
    return (
      !!node.arguments?.every((each) => streamRoleOf(project, each) === 'passes') &&
      neverCompletes(project, receiverOf(node), steps)
    );
  if (role === 'endless') return true;
  const values = valuesBehind(project, node);
  // A subject that a function makes for one call is a way to give one answer.
  if (
    values.some(
      (each) =>
        ts.isNewExpression(each) && ts.isVariableDeclaration(each.parent) && !ts.isSourceFile(routineAround(each)),
    )
  )
    return false;
  if (isRenewedField(node)) return false;
  if (values.length && isCall(node)) return values.every((each) => neverCompletes(project, each, steps + 1));
  const isSubject = types.settled(types.at(node)).some((type) => models.ofType(type).some(({ stream }) => stream));
  return isSubject || (values.length > 0 && values.every((each) => neverCompletes(project, each, steps + 1)));
}

/** Whether the source is one that never completes, and no operator might cut it off. */
export function isEndless(project: Project, subscribe: Call): boolean {
  return follows('listens', lastName(subscribe.expression)) && neverCompletes(project, receiverOf(subscribe), 0);
}
