// Most listeners are taken off by a call that is spelt just like the one that adds them. An index finds that call
// without a search, and without a look inside any helper.
import { isRemoverName } from '../../contracts/conventions.js';
import { neighbourhoodOf } from '../../utils/functions.js';
import { addTo, memoize, memoizeWeakly } from '../../utils/memo.js';
import { callsIn, lastName } from '../../utils/syntax.js';
import type { ts } from '../../utils/typescript.js';
import type { Project } from '../core/context.js';
import type { Registration } from '../core/registration.js';
import { mayBeEqual, resolveTerm } from './keys.js';
import { isRemoval, registrationsOf } from './registrations.js';

function spellingOf(project: Project, { event, handler }: Registration): string {
  const { root = '', path = [] } = handler ? resolveTerm(project, handler) : {};
  return [event?.node.getText(), typeof root === 'object' ? root.pos : root, ...path].join();
}

const removalsIn = memoizeWeakly((project: Project) =>
  memoize((scope: ts.Node) => {
    const calls = callsIn(scope).filter(({ expression }) => isRemoverName(lastName(expression) ?? ''));
    const groups = new Map<string, Registration[]>();
    for (const removal of calls.flatMap((call) => registrationsOf(project, call)).filter(isRemoval))
      addTo(groups, spellingOf(project, removal), removal);
    return groups;
  }),
);

/** The removals of this very handler and event, in the class or the outermost function that adds it. */
export function twinsOf(project: Project, added: Registration): Registration[] {
  const alike = removalsIn(project)(neighbourhoodOf(added.call)).get(spellingOf(project, added)) ?? [];
  return alike.filter((each) => mayBeEqual(project, each, added));
}
