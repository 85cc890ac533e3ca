// A removal that cannot undo the registration that it is meant for.
import { follows } from '../../contracts/conventions.js';
import { neighbourhoodOf, routineAround } from '../../utils/functions.js';
import { isClosure, lastName, unwrap } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Project } from '../core/context.js';
import type { Mismatch } from '../core/findings.js';
import type { Registration } from '../core/registration.js';
import { componentAround } from '../origins/components.js';
import { compareKeys, isNameless, mayBeEqual, type Part } from '../origins/keys.js';
import { isOnce, isRemoval, registrationsWithin } from '../origins/registrations.js';
import { twinsOf } from '../origins/twins.js';
import { provenanceOfListener, type ListenerTie } from '../owners/ties.js';

/** Whether a routine takes off some other function, and then puts one of its own in its place. */
function isReplacement(added: Registration, removed: Registration): boolean {
  const name = removed.handler && lastName(removed.handler.node);
  const isBefore = removed.call.end <= added.call.pos && routineAround(removed.call) === routineAround(added.call);
  const handler = added.handler && unwrap(added.handler.node);
  const isWrapper = !!handler && isClosure(handler) ? !ts.isBlock(handler.body) : true;
  return isBefore && !(isWrapper && !!name && !!handler?.getText().includes(name));
}

/** The one part in which a removal differs, where the others show that it is meant for this registration. */
function soleDifference(project: Project, added: Registration, removed: Registration): Part | undefined {
  const likeness = compareKeys(project, added, removed);
  const parts = Object.keys(likeness) as Part[];
  const [part, second] = parts.filter((each) => likeness[each] === 'different');
  const isOtherwiseSame = parts.every(
    (each) =>
      each === part || likeness[each] === 'same' || each === 'capture' || (each === 'source' && part === 'capture'),
  );
  // A listener for one event needs no removal, so one of another function is not meant for it.
  const isUnrelated =
    part === 'handler' &&
    !isNameless(project, removed.handler) &&
    (isOnce(project, added) || isReplacement(added, removed));
  return !second && isOtherwiseSame && !isUnrelated ? part : undefined;
}

/** An addition in a method that is there to take things down, of just what another method has added. */
function addedAgain(project: Project, added: Registration, all: readonly Registration[]): Registration | undefined {
  const nameAround = ({ call }: Registration): string | undefined =>
    ts.findAncestor(call, ts.isClassElement)?.name?.getText();
  const isCopy = (each: Registration): boolean =>
    Object.values(compareKeys(project, added, each)).every((likeness) => likeness === 'same');
  if (follows('takesDown', nameAround(added))) return undefined;
  return all.find((each) => !isRemoval(each) && follows('takesDown', nameAround(each)) && isCopy(each));
}

export function mismatchOf(project: Project, tie: ListenerTie): Mismatch | undefined {
  const { registration: added, call, removers } = tie;
  if (removers.length) return undefined;
  const component = componentAround(project, call);
  const scope = component && ts.isSourceFile(component) ? component : neighbourhoodOf(call);
  const all = registrationsWithin(project)(scope);
  if (all.length < 2 || all.some((each) => isRemoval(each) && mayBeEqual(project, each, added))) return undefined;
  if (provenanceOfListener(project, tie, scope) === 'made') return undefined;
  const claimed = new Set(all.flatMap((each) => (isRemoval(each) ? [] : twinsOf(project, each))));
  const isIdle = (removal: Registration): boolean =>
    !all.some((each) => !isRemoval(each) && mayBeEqual(project, each, removal));
  const mismatch = (removed: Registration, part: Mismatch['part']): Mismatch => ({
    kind: 'mismatch',
    at: removed.call,
    subject: removed.call,
    other: call,
    part,
    added,
    removed,
  });
  const candidates = all
    .filter((each) => isRemoval(each) && !claimed.has(each))
    .flatMap((removed) => {
      const part = soleDifference(project, added, removed);
      return part && isIdle(removed) ? [mismatch(removed, part)] : [];
    });
  const again = candidates.length ? undefined : addedAgain(project, added, all);
  const distance = ({ at }: Mismatch): number => Math.abs(at.pos - call.pos);
  return again ? mismatch(again, 'action') : candidates.sort((a, b) => distance(a) - distance(b))[0];
}
