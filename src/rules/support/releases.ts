// How a message speaks of releasing a resource.
import type { Hold } from '../../analysis/core/hold.js';
import { CALL } from '../../contracts/conventions.js';
import type { Resource } from '../../contracts/resource.js';
import { isTransaction } from '../../contracts/using.js';
import type { ts } from '../../utils/typescript.js';
import { abbreviate, type Source } from './source.js';

/** The method, or else the function, to recommend. */
export function releaserOf(resource: Resource): string {
  // Work that was left unfinished must not be committed.
  if (isTransaction(resource)) return 'rollback';
  return resource.releasedBy ?? [...resource.releases.keys()][0] ?? 'dispose';
}

/** What must follow a call of that method for it to take effect. */
export function completionOf({ releaseNeeds }: Resource): string {
  return releaseNeeds === undefined ? '' : `.${releaseNeeds}()`;
}

/** `released` is a word such as "closed", and `release` a phrase such as "call 'close()'". */
export function wordsFor(resource: Resource): { released: string; release: string } {
  const releaser = releaserOf(resource);
  return {
    released: isTransaction(resource) ? 'committed or rolled back' : pastTenseOf(releaser),
    release: releaser === CALL ? 'call it' : `call '${releaser}()${completionOf(resource)}'`,
  };
}

/** Where a call's result has no name, "call it" would seem to mean that call. */
export function wordsForDropped(resource: Resource): { released: string; release: string } {
  const words = wordsFor(resource);
  return releaserOf(resource) === CALL ? { ...words, release: 'call the function that it returns' } : words;
}

const VERBS =
  /close|destroy|release|unsubscribe|dispose|free|terminate|delete|end$|clear|cancel|disconnect|revoke|abort|kill|stop/i;

const IRREGULAR: Readonly<Record<string, string>> = { free: 'freed', cancel: 'cancelled', stop: 'stopped' };

/** The word for what a release method does, as in "is never closed". */
function pastTenseOf(method: string): string {
  const verb = VERBS.exec(method)?.[0].toLowerCase() ?? 'release';
  return IRREGULAR[verb] ?? verb.replace(/e?$/, 'ed');
}

/** The evidence for a hold, and a sentence that names the hold where the value's type does not. */
export function wordsForHold(
  { evidence, inner, witness }: Hold,
  source: Source,
  at: ts.Node,
): { evidence: string; hold: string } {
  if (inner) {
    const what = inner.noun ? `the ${inner.noun}` : `'${abbreviate(inner.node)}'`;
    return { evidence, hold: ` It holds ${what} from ${source.lineOf(inner.node, at)}.` };
  }
  const isOfOthers = evidence === 'habitual' && witness;
  return { evidence, hold: isOfOthers ? ` Others like it are released, as on ${source.lineOf(witness, at)}.` : '' };
}
