// Whether a subscription to an observable ends by itself, as far as the syntax of its source shows.
import { follows } from '../../contracts/conventions.js';
import { lastName, receiverOf, type Call } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';

interface Pipeline {
  readonly source: ts.Expression | undefined;
  /** The operators' names. One that is not a plain call has none. */
  readonly operators: readonly (string | undefined)[];
}

/** Takes apart the receiver of `source.pipe(a(), b()).subscribe()`. */
export function pipelineOf(subscribe: Call): Pipeline {
  const operators: ts.Expression[] = [];
  let source = receiverOf(subscribe);
  while (source && ts.isCallExpression(source) && follows('pipes', lastName(source.expression))) {
    operators.push(...source.arguments);
    source = receiverOf(source);
  }
  return {
    source,
    operators: operators.map((each) => (ts.isCallExpression(each) ? lastName(each.expression) : undefined)),
  };
}

export function endsByOperator(subscribe: Call): boolean {
  return pipelineOf(subscribe).operators.some((name) => follows('endsSubscription', name));
}

/** Whether the source is one that never completes, and no operator might cut it off. */
export function isEndless(subscribe: Call): boolean {
  const { source, operators } = pipelineOf(subscribe);
  if (!source || !follows('listens', lastName(subscribe.expression))) return false;
  const isLasting = ts.isCallExpression(source)
    ? follows('neverCompletes', lastName(source.expression))
    : follows('namesStream', lastName(source));
  return isLasting && operators.every((name) => follows('passesEvents', name));
}
