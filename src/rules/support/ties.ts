// How a message speaks of a listener, a timer or a value that its owner leaves running.
import type { LooseTie } from '../../analysis/core/findings.js';
import type { Registration } from '../../analysis/core/registration.js';
import { ts } from '../../utils/typescript.js';
import { wordsFor, wordsForHold } from './releases.js';
import { abbreviate, type Source } from './source.js';

export const TIE_MESSAGES = {
  effect: '{{what}} is never {{released}} by the effect on {{line}}.{{hold}} In its cleanup, {{release}}.',
  component:
    '{{what}} is never {{released}} when the component on {{line}} is unmounted.{{hold}} Add a cleanup, and {{release}} there.',
  object: '{{what}} is never {{released}} by the teardown of the class, on {{line}}.{{hold}} There, {{release}}.',
  handle: '{{what}} is never {{released}} by the teardown that is returned on {{line}}.{{hold}} There, {{release}}.',
  operation:
    '{{what}} is never {{released}} if the promise is settled by the callback on {{line}}.{{hold}} However it settles, {{release}}.',
  race: "{{what}} goes on when it loses the race on {{line}}, and keeps the process alive. Keep its id, and {{release}} in 'finally'.",
  exit: '{{what}} is never {{released}} if the function ends by way of {{line}}.{{hold}} On every path, {{release}}.',
  again:
    '{{what}} is started anew each time that the function on {{line}} runs, and the last one is never {{released}}.{{hold}} First {{release}}.',
  late: '{{what}} may start after the effect on {{line}} has been cleaned up, and is then never {{released}}.{{hold}} Set a flag in the cleanup, and test it first.',
  unread:
    "{{what}} keeps its file open if the reading stops early, as it can on {{line}}. Call 'destroy()' then, or read it with 'pipeline'.",
} as const satisfies Record<LooseTie['how'], string>;

export function wordsForListener({ event, source }: Registration): { event: string; source: string } {
  const name = event && (ts.isStringLiteralLike(event.node) ? event.node.text : abbreviate(event.node));
  return { event: `'${name ?? 'change'}'`, source: source ? abbreviate(source.node) : 'window' };
}

export function wordsForTie({ at, hold, registration, resource }: LooseTie, source: Source): Record<string, string> {
  const common = wordsForHold(hold, source, at);
  if (!registration) return { ...common, ...(resource && wordsFor(resource)), what: `'${source.nameOf(at)}'` };
  const words = wordsForListener(registration);
  const what = `The ${registration.event ? `${words.event} ` : ''}listener on '${words.source}'`;
  return { ...common, what, released: 'removed', release: `call '${registration.listener.removedBy ?? 'off'}()'` };
}
