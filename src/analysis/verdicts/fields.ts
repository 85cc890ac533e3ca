// A field that owns a resource must be released by teardown, and not overwritten while it is live.
import { follows } from '../../contracts/conventions.js';
import type { Routine } from '../../utils/functions.js';
import { ANY, type Path } from '../../utils/paths.js';
import { hasModifier } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import { lossesOf } from './overwrites.js';
import type { Project } from '../core/context.js';
import type { FieldLeak } from '../core/findings.js';
import { holdingsOf, type Deposit, type Holding } from '../owners/holdings.js';
import { makesField } from '../owners/injection.js';
import { isPublic, Members } from '../owners/members.js';
import { withoutHarmlessSignals } from './signals.js';
import { hasTeardown, isDisposable, tendsEverything } from '../../contracts/teardowns.js';

/** Whether some code gives the field's value to another owner. */
function isHandedOn(members: Members, holding: Holding): boolean {
  const { field, isDeclared } = holding;
  return members.usersOf(field).some((routine) => {
    const { handOver, release, fate, outputs } = members.summaryOf(routine, holding);
    const isStored = outputs.some(({ slot, role }) => slot !== undefined && (role === 'self' || role === 'owner'));
    return !release && (!!handOver || isStored || (fate === 'doubt' && !isDeclared) || fate === 'moved');
  });
}

function isReleased(members: Members, holding: Holding): boolean {
  const { project, type, teardowns, methods } = members;
  const releases = (routine: Routine): boolean => members.summaryOf(routine, holding).fate !== 'kept';
  if (teardowns.some(({ code }) => releases(code))) return true;
  const releasers = members.usersOf(holding.field).filter((routine) => members.summaryOf(routine, holding).release);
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

/** Whether a class with no teardown is the only one that could release what a field holds. */
function isStranded(members: Members, holding: Holding): boolean {
  const { project, type, fields } = members;
  const { field, path, resource, isAnnotated } = holding;
  const { symbols, types } = project.contracts;
  const declaration = fields.get(field);
  const hasUnknownBase = symbols.heritageOf(type).some((base) => !types.isObject(base));
  if (hasUnknownBase || hasModifier(type, ts.SyntaxKind.AbstractKeyword)) return false;
  if (isAnnotated || (path.length <= 2 && resource.isStated)) return true;
  if (resource.onlyUnsubscribes()) return false;
  const isReturned = (routine: Routine): boolean =>
    members.summaryOf(routine, holding).outputs.some(({ slot, role }) => slot === undefined && role === 'self');
  return path.length <= 2 && !(declaration && isPublic(declaration)) && !members.usersOf(field).some(isReturned);
}

function checkHolding(members: Members, holding: Holding): FieldLeak[] {
  const { project, type } = members;
  const { field, path, resource, stores, twins } = holding;
  const at = members.fields.get(field)?.name ?? (type.flags & ts.NodeFlags.JavaScriptFile ? stores[0] : undefined);
  // An inherited field is its base's to release, and a resource in a field looks after its own contents.
  if (!at || members.isInherited(field) || (path.length > 1 && project.contracts.resources.at(at))) return [];
  // What is put inside an injected object is for that object's owner to release.
  if (path.length > 1 && !holding.isDeclared && !makesField(project, type, field, members.fields.get(field))) return [];
  const all = [
    holding,
    ...[...twins, ...gettersOf(members, holding)].map((twin) => ({ ...holding, field: twin[0] ?? field, path: twin })),
  ];
  const isElsewhere = (): boolean => all.some((each) => isHandedOn(members, each));
  const common = { subject: at, resource, holds: shapeOf(project, path, at) };
  if (all.some((each) => isReleased(members, each))) {
    const kind = path.length === 1 ? 'overwritten-field' : 'dropped-element';
    const losses = lossesOf(members, holding);
    return losses.length && !isElsewhere() ? losses.map((loss) => ({ ...common, kind, at: loss, other: at })) : [];
  }
  if (isElsewhere()) return [];
  // No teardown could walk a weak collection.
  if (endsWithParent(members, holding) || (!holding.isAnnotated && project.contracts.types.isWeak(at))) return [];
  const isStrong = holding.isRequired && (holding.isAnnotated || resource.isStated || !resource.isStore);
  if ((isStrong ? hasTeardown : tendsEverything)(project.contracts, type)) {
    const teardown = members.teardowns.find(({ name }) => !follows('stops', name));
    return [{ ...common, kind: 'forgotten-field', at, other: teardown?.node.name ?? type.name ?? at }];
  }
  return isStrong && isStranded(members, holding)
    ? [{ ...common, kind: 'no-teardown', at, other: stores[0] ?? at }]
    : [];
}

export function checkFields(
  project: Project,
  type: ts.ClassLikeDeclaration,
  deposits: readonly Deposit[],
): FieldLeak[] {
  if (!deposits.length && !project.contracts.annotations.areTyped) return [];
  const members = new Members(project, type);
  const leaks = holdingsOf(project, members, deposits).flatMap((holding) => {
    const found = checkHolding(members, holding);
    return found.length && project.contracts.outsideReleases.has(type, holding.field) ? [] : found;
  });
  return withoutHarmlessSignals(members, leaks);
}
