// A registration is a hold with a key instead of a value: a source, an event, a handler and a phase.
import type { Listener } from '../../libraries/model.js';
import type { Call } from '../../utils/syntax.js';
import type { ts } from '../../utils/typescript.js';

/** An expression, with what the parameters of the helper that it stands in were given. */
export interface Term {
  readonly node: ts.Expression;
  readonly given?: ReadonlyMap<ts.Node, Term> | undefined;
}

/** A missing source is the global object. In a removal, a missing event or handler stands for all. */
export interface Key {
  readonly source: Term | undefined;
  readonly event: Term | undefined;
  readonly handler: Term | undefined;
  readonly options: Term | undefined;
}

/** A call that adds a listener or takes one off, itself or through a helper. */
export interface Registration extends Key {
  readonly call: Call;
  readonly listener: Listener;
}
