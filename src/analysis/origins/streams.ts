// Whether a subscription to a stream of values ends by itself, by the models of its source and its operators.
import type { StreamRole } from '../../libraries/model.js';
import { receiverOf, type Call } from '../../utils/syntax.js';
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

/** Whether the source is one that never completes, and no operator might cut it off. */
export function isEndless(project: Project, subscribe: Call): boolean {
  const { source, operators } = pipelineOf(project, subscribe);
  return streamRoleOf(project, source) === 'endless' && operators.every((role) => role === 'passes');
}
