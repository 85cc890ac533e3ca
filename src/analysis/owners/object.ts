// An object owns what its constructor and methods leave running, and ends at its teardown.
import { follows } from '../../contracts/conventions.js';
import { hasTeardown, tendsEverything } from '../../contracts/teardowns.js';
import { classOfThis, implementationOf, resultsOf, routineAround, type Routine } from '../../utils/functions.js';
import { ANY } from '../../utils/paths.js';
import { callsIn, hasModifier, isCall, isClosure, isPublic, receiverOf, type Call } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Project } from '../core/context.js';
import type { Hold } from '../core/hold.js';
import type { Origin } from '../core/origin.js';
import { provenanceOfSource } from '../origins/provenance.js';
import { callOwner, isLeftRunning } from './call.js';
import type { Holding } from './holdings.js';
import type { Members } from './members.js';
import { leftByObject } from './object-ties.js';
import type { Owner } from './owner.js';
import { mayEndTogether } from './peers.js';
import { isReachedOnce, livesAsLongAsProgram } from './singletons.js';

/** Whether a class says that its instances have an end: by a teardown or, for what they start at birth, by a set-up that returns its undo. */
function hasEnd(project: Project, type: ts.ClassLikeDeclaration, start: ts.Node): boolean {
  const { contracts } = project;
  const givesItsUndo = (member: ts.ClassElement): boolean => {
    const code = follows('setsUp', contracts.symbols.memberName(member)) ? implementationOf(member) : undefined;
    const results = code ? resultsOf(code) : [];
    return results.length > 0 && results.every((each) => contracts.types.isCommand(contracts.types.at(each)));
  };
  const isEnded = hasTeardown(contracts, type) || (routineAround(start) === type && type.members.some(givesItsUndo));
  return isEnded && !livesAsLongAsProgram(project, type);
}

/** Whether the callback that a value is made with is given that value, and releases it. */
function endsInItsCallback({ lowering, contracts }: Project, { place: { node }, resource }: Origin): boolean {
  const callback = isCall(node) ? node.arguments?.find(isClosure) : undefined;
  const isRelease = (call: Call): boolean => {
    const receiver = receiverOf(call);
    const isGiven = !!receiver && ts.isIdentifier(receiver) && lowering.resolve(receiver)?.parent.parent === callback;
    return isGiven && !!resource?.releases.has(contracts.callees.nameOf(call));
  };
  return !!callback && callsIn(callback).some(isRelease);
}

export const objectOwner: Owner = {
  leavesLoose: leftByObject,
  owns(acquired) {
    const { body, origin } = acquired;
    const type = classOfThis(origin.place.node);
    const isOwed = origin.duty === 'in-owner' || (origin.duty === 'always' && acquired.hold.evidence === 'derived');
    return (
      !!type &&
      isOwed &&
      isLeftRunning(acquired) &&
      !endsInItsCallback(body.project, origin) &&
      hasEnd(body.project, type, origin.place.node)
    );
  },
  leaksOn(acquired, paths) {
    const { body, origin, hold } = acquired;
    const { node } = origin.place;
    const type = classOfThis(node);
    const source = isCall(node) && hold.evidence !== 'modelled' ? receiverOf(node) : undefined;
    const outlivesObject =
      !!type && provenanceOfSource(body.project, type, node) === 'given' && !mayEndTogether(body.project, type, source);
    return outlivesObject ? paths : callOwner.leaksOn(acquired, paths);
  },
};

/** Whether a class with no teardown is the only one that could release what a field holds. */
function isStranded(members: Members, holding: Holding): boolean {
  const { project, type, fields } = members;
  const { field, path, resource, isAnnotated } = holding;
  const { symbols, types } = project.contracts;
  const declaration = fields.get(field);
  const hasUnknownBase = symbols.heritageOf(type).some((base) => !types.isObject(base));
  if (hasUnknownBase || hasModifier(type, ts.SyntaxKind.AbstractKeyword)) return false;
  if (isAnnotated || (path.length <= 2 && resource.authority)) return true;
  const isReturned = (routine: Routine): boolean =>
    members.summaryOf(routine, holding).outputs.some(({ slot, role }) => slot === undefined && role === 'self');
  return path.length <= 2 && !(declaration && isPublic(declaration)) && !members.usersOf(field).some(isReturned);
}

/** Whether each run of some method leaves one more value behind, which matters even if the object lasts for good. */
function pilesUp(members: Members, holding: Holding): boolean {
  return holding.deposits.some(({ store }) => {
    const isAdded = holding.path[1] === ANY || !!members.summaryOf(routineAround(store), holding).loss;
    return isAdded && routineAround(store) !== members.type && !isReachedOnce(members.project, store);
  });
}

/** How an object comes to its end while a field that nothing releases still holds something, if it ever does. */
export function endOfObject(members: Members, holding: Holding, hold: Hold): 'teardown' | 'collected' | undefined {
  const { project, type } = members;
  const { isRequired, isAnnotated, resource } = holding;
  if (hold.evidence !== 'stated' && livesAsLongAsProgram(project, type) && !pilesUp(members, holding)) return undefined;
  const mayLast = !isRequired || hold.isLasting || (!isAnnotated && !resource.authority && resource.isStore === true);
  if ((mayLast ? tendsEverything : hasTeardown)(project.contracts, type)) return 'teardown';
  // A method that says that it closes or stops its object is expected to end what another method has started.
  const isStartedLater = holding.deposits.some(({ store }) => !ts.isClassLike(routineAround(store)));
  if (
    hold.evidence === 'modelled' &&
    resource.holds &&
    isStartedLater &&
    members.teardowns.some(({ name }) => !follows('abandons', name))
  )
    return 'teardown';
  return !mayLast && isStranded(members, holding) ? 'collected' : undefined;
}
