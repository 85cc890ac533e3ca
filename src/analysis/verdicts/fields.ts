// A field that owns a resource must be released by teardown, and not overwritten while it is live.
import { follows } from '../../contracts/conventions.js';
import { frameworkHooksOf, isDisposable } from '../../contracts/teardowns.js';
import { routineAround, type Routine } from '../../utils/functions.js';
import { ANY, type Path } from '../../utils/paths.js';
import {
  callsIn,
  fieldOf,
  isAccess,
  isAssignment,
  isCall,
  lastName,
  receiverOf,
  type Call,
} from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Project } from '../core/context.js';
import type { FieldLeak } from '../core/findings.js';
import { strongest, type Hold } from '../core/hold.js';
import { holdAtEnd, holdInField } from '../origins/derived-holds.js';
import { withTestimony } from '../origins/holds.js';
import { listensToOwnPart, provenanceOfField } from '../origins/provenance.js';
import { isEndless } from '../origins/streams.js';
import { isInTest } from '../origins/test-code.js';
import { holdingsOf, type Deposit, type Holding } from '../owners/holdings.js';
import { Members, type Method } from '../owners/members.js';
import { endOfObject } from '../owners/object.js';
import { oneFieldForEachList } from './causes.js';
import { isAccepted, isOwedEverywhere } from './evidence.js';
import { lossesOf } from './overwrites.js';

/** Whether some code gives the field's value to another owner. */
function isHandedOn(members: Members, holding: Holding): boolean {
  const { field, isDeclared } = holding;
  return members.usersOf(field).some((routine) => {
    const { handOver, release, fate, outputs } = members.summaryOf(routine, holding);
    const isStored = outputs.some(({ slot, role }) => slot !== undefined && (role === 'self' || role === 'owner'));
    return !release && (!!handOver || isStored || (fate === 'doubt' && !isDeclared) || fate === 'moved');
  });
}

/** A handler of the value's own events, such as its failure, releases it only if that comes. */
function releasesOnPurpose(members: Members, holding: Holding, routine: Routine): boolean {
  const { release } = members.summaryOf(routine, holding);
  const { parent } = release ? routineAround(release) : routine;
  const isOwnHandler =
    isAssignment(parent) && isAccess(parent.left) && fieldOf(parent.left.expression) === holding.field;
  return !!release && !isOwnHandler;
}

function isReleased(members: Members, holding: Holding): boolean {
  const { project, type, teardowns, methods } = members;
  const releases = (routine: Routine): boolean => members.summaryOf(routine, holding).fate !== 'kept';
  if (teardowns.some(({ code }) => releases(code))) return true;
  const releasers = members.usersOf(holding.field).filter((routine) => releasesOnPurpose(members, holding, routine));
  if (releasers.length && !isDisposable(project.contracts, type)) return true;
  // A callback may be registered to run at teardown, and the teardown of a base may call an override.
  return members.withCallers(releasers).some((routine) => {
    const method = methods.get(routine);
    return method ? members.isInherited(method.name) : routine !== type;
  });
}

/** What is made from another field, as a statement is from a database, is taken to end when teardown releases that. */
function endsWithParent({ project, teardowns }: Members, { parents }: Holding): boolean {
  return [...parents].some((parent) => {
    const entry = { slot: 'this', path: [parent], role: 'self', resource: undefined, isAnnotated: false } as const;
    return teardowns.some(({ code }) => project.summaryOf(code, entry).release);
  });
}

/** The other names that getters give a field. */
function gettersOf(members: Members, holding: Holding): Path[] {
  return members.usersOf(holding.field).flatMap((routine) => {
    const name = ts.isGetAccessor(routine) ? members.methods.get(routine)?.name : undefined;
    const returned =
      name === undefined
        ? []
        : members.summaryOf(routine, holding).outputs.filter(({ slot, role }) => slot === undefined && role === 'self');
    return returned.map(({ path }) => [name ?? '', ...path]);
  });
}

function shapeOf({ contracts }: Project, path: Path, field: ts.Node): FieldLeak['holds'] {
  if (path.length === 1) return 'one';
  if (path.length > 2 || path[1] !== ANY) return 'nested';
  return contracts.types.isMap(field) ? 'values' : 'elements';
}

/** The name that declares a field, if the class must look after what is at this path in it. */
function nameOfOwnField(
  { project, type, fields }: Members,
  { field, path, deposits, isDeclared }: Holding,
): ts.Node | undefined {
  const name = fields.get(field)?.name ?? (type.flags & ts.NodeFlags.JavaScriptFile ? deposits[0]?.store : undefined);
  if (!name || path.length === 1) return name;
  // A resource looks after its own contents, and the owner of an injected object after what is put inside that.
  const isOthers =
    !!project.contracts.resources.at(name) || (!isDeclared && provenanceOfField(project, type, field) !== 'made');
  return isOthers ? undefined : name;
}

/** What the values that are left in a field hold, by the strongest evidence that the preset accepts. */
function holdOfField(
  { project, type }: Members,
  { field, isDeclared }: Holding,
  deposits: readonly Deposit[],
): Hold | undefined {
  if (isDeclared) return { evidence: 'stated', isLasting: false };
  const holds = deposits.map((deposit) => {
    const own = holdAtEnd(project, deposit);
    return holdInField(project, type, field, own && withTestimony(project, deposit, own));
  });
  const hold = strongest(holds.filter((each) => !each?.startedBy));
  return isAccepted(project, hold) && (isOwedEverywhere(project, hold) || !isInTest(project, type)) ? hold : undefined;
}

/** The teardown that should release a field. That of a component is its framework's hook, written or not. */
function mainTeardownOf({ project, type, teardowns }: Members): Method | undefined {
  const hooks = frameworkHooksOf(project.contracts, type);
  if (hooks.length) return teardowns.find(({ name }) => hooks.includes(name));
  return teardowns.find(({ name }) => !follows('stops', name)) ?? teardowns[0];
}

type Fault = Pick<FieldLeak, 'kind' | 'at' | 'other' | 'hold'>;

/** For a field that teardown releases: where its value is lost before that. */
function lostValues(members: Members, holding: Holding, name: ts.Node): Fault[] {
  const kind = holding.path.length === 1 ? 'overwritten-field' : 'dropped-element';
  const losses = lossesOf(members, holding);
  const hold = losses.length ? holdOfField(members, holding, holding.deposits) : undefined;
  return hold ? losses.map((at) => ({ kind, at, other: name, hold })) : [];
}

/** Whether all that is put in a store ends by itself, as a subscription to a single answer does. */
function isGivenOnlyFleeting({ project, type }: Members, { field }: Holding): boolean {
  const isFilling = (call: Call): boolean =>
    follows('fillsStore', lastName(call.expression)) && fieldOf(receiverOf(call) ?? call) === field;
  const given = callsIn(type)
    .filter(isFilling)
    .flatMap((call) => [...(call.arguments ?? [])]);
  const isFleeting = (each: ts.Expression): boolean =>
    isCall(each) && project.contracts.resources.at(each)?.duty === 'when-released' && !isEndless(project, each);
  return given.length > 0 && given.every(isFleeting);
}

/** For a field that nothing releases: how that comes to matter. */
function forgottenValues(members: Members, holding: Holding, at: ts.Node): Fault[] {
  const { project, type } = members;
  const lasting = holding.deposits.filter(
    ({ origin }) => origin.isAnnotated === true || !listensToOwnPart(project, type, origin),
  );
  if (
    holding.resource.isStore &&
    !holding.isAnnotated &&
    holding.path.length === 1 &&
    isGivenOnlyFleeting(members, holding)
  )
    return [];
  const hold = holdOfField(members, holding, lasting);
  // No teardown could walk a weak collection.
  if (!hold || (!holding.isAnnotated && project.contracts.types.isWeak(at))) return [];
  if (hold.evidence !== 'derived' && endsWithParent(members, holding)) return [];
  const end = endOfObject(members, holding, hold);
  if (end === 'collected') return [{ kind: 'no-teardown', at, other: holding.deposits[0]?.store ?? at, hold }];
  const teardown = mainTeardownOf(members);
  return end ? [{ kind: 'forgotten-field', at, other: teardown?.node.name ?? type.name ?? at, hold }] : [];
}

function checkHolding(members: Members, holding: Holding): FieldLeak[] {
  const { project, type } = members;
  const { field, path, resource, twins } = holding;
  const name = members.isInherited(field) ? undefined : nameOfOwnField(members, holding);
  if (!name) return [];
  const aliases = [...twins, ...gettersOf(members, holding)].map((twin) => ({
    ...holding,
    field: twin[0] ?? field,
    path: twin,
  }));
  const ways = [holding, ...aliases];
  // What is also put in a field of the base is the base's to release.
  const isEnded = ways.some((each) => members.isInherited(each.field) || isReleased(members, each));
  const faults = (isEnded ? lostValues : forgottenValues)(members, holding, name);
  // That one value of an `Owned` field goes to another owner does not excuse the loss of the next.
  const isElsewhere =
    faults.length > 0 &&
    !(isEnded && holding.isDeclared && path.length === 1) &&
    (ways.some((each) => isHandedOn(members, each)) || project.contracts.outsideReleases.has(type, field));
  return isElsewhere
    ? []
    : faults.map((fault) => ({
        ...fault,
        subject: name,
        resource,
        holds: shapeOf(project, path, name),
        inside: holding.isDeclared && shapeOf(project, path, name) === 'nested' ? path.slice(1) : undefined,
      }));
}

export function checkFields(
  project: Project,
  type: ts.ClassLikeDeclaration,
  deposits: readonly Deposit[],
): FieldLeak[] {
  if (!deposits.length && !project.contracts.annotations.areTyped) return [];
  const members = new Members(project, type);
  return oneFieldForEachList(
    type,
    holdingsOf(project, members, deposits).flatMap((holding) => checkHolding(members, holding)),
  );
}
