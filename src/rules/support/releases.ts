// How a message speaks of releasing a resource.
import { CALL, pastTenseOf } from '../../contracts/conventions.js';
import type { Resource } from '../../contracts/resource.js';
import { isTransaction } from '../../contracts/using.js';

/** The method, or else the function, to recommend. */
export function releaserOf(resource: Resource): string {
  // Work that was left unfinished must not be committed.
  if (isTransaction(resource)) return 'rollback';
  return resource.releasedBy ?? [...resource.releases.keys()][0] ?? 'dispose';
}

/** `released` is a word such as "closed", and `release` a phrase such as "call 'close()'". */
export function wordsFor(resource: Resource): { released: string; release: string } {
  const releaser = releaserOf(resource);
  return {
    released: isTransaction(resource) ? 'committed or rolled back' : pastTenseOf(releaser),
    release: releaser === CALL ? 'call it' : `call '${releaser}()'`,
  };
}
