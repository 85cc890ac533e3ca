// How a message speaks of releasing a resource.
import { ASYNC_DISPOSE, CALL, DISPOSE, pastTenseOf } from '../../contracts/conventions.js';
import type { Resource } from '../../contracts/resources.js';

/** The method, or else the function, to recommend. */
export function releaserOf({ releases, releasedBy }: Resource): string {
  return releasedBy ?? [...releases.keys()][0] ?? 'dispose';
}

/** The declaration that would release it, if its type supports one. */
export function usingFor({ releases }: Resource): 'using' | 'await using' | undefined {
  if (releases.has(DISPOSE)) return 'using';
  return releases.has(ASYNC_DISPOSE) ? 'await using' : undefined;
}

/** `released` is a word such as "closed", and `release` a phrase such as "call 'close()'". */
export function wordsFor(resource: Resource): { released: string; release: string } {
  const releaser = releaserOf(resource);
  return { released: pastTenseOf(releaser), release: releaser === CALL ? 'call it' : `call '${releaser}()'` };
}
