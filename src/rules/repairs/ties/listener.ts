// A call that adds or removes a listener itself, with each part of the key written out in it.
import type { Registration } from '../../../analysis/core/registration.js';
import { capturesOf, eventsOf } from '../../../analysis/origins/keys.js';
import { outermost } from '../../../utils/syntax.js';
import { ts } from '../../../utils/typescript.js';
import type { LintedFile } from '../../support/run.js';

export interface WrittenListener {
  readonly registration: Registration;
  readonly call: ts.CallExpression;
  /** With any `!` or cast that it has. */
  readonly source: ts.Expression | undefined;
  readonly event: ts.Expression | undefined;
  readonly handler: ts.Expression;
}

/** Nothing for a listener that is added by a helper, or for each row of a table. */
export function writtenListenerOf(registration: Registration): WrittenListener | undefined {
  const { call, source, event, handler, options } = registration;
  if (!ts.isCallExpression(call) || !handler || call.arguments.some(ts.isSpreadElement)) return undefined;
  // A further argument, such as a context, may be part of the key.
  if (call.arguments.length > [event, handler, options].filter(Boolean).length) return undefined;
  const isWritten = [event, handler].every((term) => !term || (!term.given && term.node.parent === call));
  const receiver = source && (outermost(source.node) as ts.Expression);
  return isWritten ? { registration, call, source: receiver, event: event?.node, handler: handler.node } : undefined;
}

/** Whether the source keeps one listener for equal keys, however often they are added, as the DOM's do. */
export function mergesEqualKeys({ registration }: WrittenListener): boolean {
  return registration.listener.options !== undefined;
}

/** A name such as `handleResize`. */
export function stemOfHandler({ project }: LintedFile, { registration }: WrittenListener): string {
  const [event, other] = eventsOf(project, registration.event) ?? [];
  const words = typeof event === 'string' && other === undefined ? event.match(/[a-z\d]+/gi) : undefined;
  const capitalise = (word: string): string =>
    word.charAt(0).toUpperCase() + (/[a-z]/.test(word) ? word.slice(1) : word.slice(1).toLowerCase());
  return `handle${words?.map(capitalise).join('') ?? 'Event'}`;
}

/** The options that a removal needs to match: none, or the flag in the form that the addition gives it. */
export function writeCapture({ project }: LintedFile, { registration }: WrittenListener): string[] | undefined {
  const captures = capturesOf(project, registration);
  if (captures === undefined) return undefined;
  const isBare = registration.options?.node.kind === ts.SyntaxKind.TrueKeyword;
  return captures ? [isBare ? 'true' : '{ capture: true }'] : [];
}
