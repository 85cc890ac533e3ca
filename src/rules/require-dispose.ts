import type { Leak } from '../analysis/core/findings.js';
import { isTransaction } from '../contracts/using.js';
import { declareUsing } from './repairs/declare-using.js';
import { localFor } from './repairs/local.js';
import { isDropped, markDeliberate } from './repairs/mark-deliberate.js';
import { releaseVariableFirst } from './repairs/release-first.js';
import { releaseInFinally } from './repairs/release-in-finally.js';
import { releaseOnFailure } from './repairs/release-on-failure.js';
import { ENDING_MESSAGES, endWithOwner } from './repairs/ties/end-with-owner.js';
import { createRule } from './support/create-rule.js';
import { wordsFor, wordsForDropped, wordsForHold } from './support/releases.js';
import { variableFor } from './support/source.js';
import { TIE_MESSAGES, wordTie } from './support/ties.js';

const CIRCUMSTANCES: Readonly<Record<Leak['how'], (line: string) => string>> = {
  never: () => '',
  end: (line) => ` on the paths that miss ${line}`,
  overwrite: (line) => ` before ${line} overwrites it`,
  return: (line) => ` if the return on ${line} is reached`,
  break: (line) => ` if the break on ${line} is reached`,
  continue: (line) => ` if the continue on ${line} is reached`,
  throw: (line) => ` if ${line} throws`,
  call: (line) => ` if the call on ${line} throws`,
  await: (line) => ` if the await on ${line} rejects`,
  yield: (line) => ` if the generator is abandoned at the yield on ${line}`,
};

const BROKEN_CONTRACTS = { 'open-count': 'count', 'drops-given': 'drops', 'gives-unwanted': 'unwanted' } as const;

/** The way out must fit the code: `using` and `finally` are wrong for a value that some path hands on. */
function adviceFor({ at, how, resource, isMeantToRun, isInEffect }: Leak, repairs: readonly string[]) {
  if (isInEffect) return 'uncleaned';
  if (isDropped(at)) return 'dropped';
  if (isMeantToRun) return 'running';
  if (how === 'overwrite') return 'overwritten';
  if (repairs.includes('declareUsing')) return 'scopable';
  if (repairs.includes('releaseInFinally')) return 'leaked';
  if (how === 'never') return 'unowned';
  return repairs.includes('releaseInCatch') || (isTransaction(resource) && how === 'await') ? 'failing' : 'partial';
}

export default createRule({
  name: 'require-dispose',
  description: 'Require every resource to be released or handed on, on every path',
  hasSuggestions: true,
  messages: {
    ...TIE_MESSAGES,
    uncleaned: "'{{name}}' is never {{released}}{{when}}.{{hold}} In a cleanup that the framework runs, {{release}}.",
    scopable:
      "'{{name}}' is never {{released}}{{when}}.{{hold}} Declare it with '{{using}}', or {{release}} in 'finally'.",
    leaked: "'{{name}}' is never {{released}}{{when}}.{{hold}} Hand it to an owner, or {{release}} in 'finally'.",
    unowned: "'{{name}}' is never {{released}}.{{hold}} Hand it to an owner, or {{release}} after its last use.",
    running: "'{{name}}' is left running and never {{released}}.{{hold}} Keep it, and {{release}} when its owner ends.",
    failing: "'{{name}}' is never {{released}}{{when}}.{{hold}} Catch the error, {{release}} and rethrow.",
    partial: "'{{name}}' is never {{released}}{{when}}.{{hold}} On every path, {{release}} or hand it to an owner.",
    overwritten: "'{{name}}' is never {{released}}{{when}}.{{hold}} First {{release}}.",
    dropped:
      "The result of '{{name}}' is dropped and never {{released}}.{{hold}} Keep it and {{release}} later, or mark it with 'void' if it should last for good.",
    ...ENDING_MESSAGES,
    count:
      "This adds a count to '{{name}}' that is never released on the path through {{line}}. Release it in 'finally', or hand it to an owner.",
    drops:
      "'{{name}}' never releases what the signature on {{line}} gives it to own. Give a function that takes it as 'Owned'.",
    unwanted:
      "'{{name}}' gives a resource to own, but the signature on {{line}} says that nobody need release it. Give a function that lends it.",
    declareUsing: "Declare it with '{{using}}'.",
    releaseInFinally: "Release it in 'finally'.",
    releaseInCatch: "Release it in 'catch', and rethrow.",
    releaseFirst: 'Release the old value first.',
    markDeliberate: "Mark it with 'void', to keep it for the life of the program.",
  },
  kinds: ['leak', 'loose-tie', 'open-count', 'drops-given', 'gives-unwanted'],
  repair(leak, file) {
    if (!('hold' in leak)) return [];
    if (leak.kind === 'loose-tie' || leak.isInEffect) return [endWithOwner(file, leak)];
    const deliberate = markDeliberate(file, leak.at);
    if (leak.isMeantToRun) return [endWithOwner(file, leak), deliberate];
    const local = localFor(file, leak.at);
    if (!local) return [deliberate];
    const using = declareUsing(file, local);
    // In `strict`, `prefer-using` would report a `finally` that `using` can replace.
    const manual = using && file.project.isStrict ? undefined : releaseInFinally(file, local);
    return [using, manual, releaseOnFailure(file, local, leak), releaseVariableFirst(file, local, leak), deliberate];
  },
  word(leak, file, repairs) {
    if (!('hold' in leak)) return { messageId: BROKEN_CONTRACTS[leak.kind], data: { evidence: 'stated' } };
    if (leak.kind === 'loose-tie') return wordTie(leak, file);
    const { source } = file;
    const { at, other, how, resource, hold } = leak;
    const when = other === at && how !== 'never' ? ' on some paths' : CIRCUMSTANCES[how](source.lineOf(other, at));
    const offered = repairs.map(({ messageId }) => messageId);
    const words = leak.isInEffect && isDropped(at) ? wordsForDropped(resource) : wordsFor(resource);
    return {
      messageId: adviceFor(leak, offered),
      at: variableFor(at),
      data: {
        ...words,
        ...wordsForHold(hold, source, at),
        ...repairs[0]?.data,
        when,
        name: source.nameOf(at, leak.inside),
      },
    };
  },
});
