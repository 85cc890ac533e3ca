// How a message speaks of a listener, a timer or a value that its owner leaves running.
import type { LooseTie } from '../../analysis/core/findings.js';
import type { Registration } from '../../analysis/core/registration.js';
import { teardownNamesOf } from '../../contracts/teardowns.js';
import { contains } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Wording } from './create-rule.js';
import { missingHookAround } from './hooks.js';
import { wordsFor, wordsForHold } from './releases.js';
import type { LintedFile } from './run.js';
import { abbreviate, type Source } from './source.js';

export const TIE_MESSAGES = {
  effect: "{{what}} is never {{released}} by the effect on {{line}}.{{hold}} In the effect's cleanup, {{release}}.",
  component:
    '{{what}} is never {{released}} when its component is unmounted.{{hold}} Give the component a cleanup, and {{release}} there.',
  object: '{{what}} is never {{released}} by the teardown on {{line}}.{{hold}} Make the teardown {{release}}.',
  inheritedTeardown:
    '{{what}} is never {{released}}: the class on {{line}} only inherits its teardown.{{hold}} Override that, and {{release}} there.',
  noTeardown:
    '{{what}} is never {{released}}, though the class on {{line}} ends others like it.{{hold}} Where it does, {{release}} too.',
  noHook:
    "{{what}} is never {{released}}: the component on {{line}} has no '{{hook}}'.{{hold}} Add that, and {{release}} there.",
  handle:
    '{{what}} is never {{released}} by the teardown that is returned on {{line}}.{{hold}} Make the teardown {{release}}.',
  operation:
    '{{what}} is never {{released}} if the callback on {{line}} settles the promise.{{hold}} However it settles, {{release}}.',
  race: "{{what}} keeps running if it loses the race on {{line}}, and keeps the process alive. Keep its id, and {{release}} in 'finally'.",
  exit: '{{what}} is never {{released}} on the path through {{line}}.{{hold}} On every path, {{release}}.',
  end: '{{what}} is never {{released}} when the function on {{line}} ends.{{hold}} On every path, {{release}}.',
  again:
    '{{what}} is {{started}} again each time the function on {{line}} runs, and the previous one is never {{released}}.{{hold}} First {{release}}.',
  late: '{{what}} may be {{started}} after the effect on {{line}} has been cleaned up, and is then never {{released}}.{{hold}} Set a flag in the cleanup, and check it first.',
  unread:
    "{{what}} keeps its file open if the reading stops early, as it can on {{line}}. Call 'destroy()' then, or read it with 'pipeline'.",
} as const;

/** `listener` is a phrase such as "'resize' listener". */
export function wordsForListener({ event, source }: Registration): Record<'event' | 'listener' | 'source', string> {
  const name = event && `'${ts.isStringLiteralLike(event.node) ? event.node.text : abbreviate(event.node)}'`;
  return {
    event: name ?? 'another event',
    listener: name ? `${name} listener` : 'listener',
    source: source ? abbreviate(source.node) : 'window',
  };
}

function wordsForTie({ at, registration, resource }: LooseTie, source: Source): Record<string, string> {
  if (!registration) return { ...(resource && wordsFor(resource)), what: `'${source.nameOf(at)}'`, started: 'started' };
  const words = wordsForListener(registration);
  return {
    what: `The ${words.listener} on '${words.source}'`,
    started: 'added',
    released: 'removed',
    release: `call '${registration.listener.removedBy ?? 'off'}()'`,
  };
}

export function wordTie(tie: LooseTie, { source, project }: LintedFile): Wording<keyof typeof TIE_MESSAGES> {
  const { at, other, how, hold } = tie;
  const data = { ...wordsForHold(hold, source, at), ...wordsForTie(tie, source) };
  if (how === 'object' && ts.isClassLike(other)) {
    const hook = missingHookAround(project.contracts, other);
    if (hook) return { messageId: 'noHook', data: { ...data, hook } };
    return { messageId: teardownNamesOf(project.contracts, other).length ? 'inheritedTeardown' : 'noTeardown', data };
  }
  const isAtEnd = how === 'exit' && ts.isFunctionLike(other) && contains(other, at);
  return { messageId: isAtEnd ? 'end' : how, data };
}
