// What the fields of a class own: whatever is declared so, and whatever its code leaves in them.
import type { Resource } from '../../contracts/resource.js';
import { UNBOUND, writtenAt } from '../../contracts/written-types.js';
import { remember } from '../../utils/memo.js';
import { ANY, isElementKey, startsWith, type Path } from '../../utils/paths.js';
import { fieldOf, isCall, receiverOf } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Project, Traced } from '../core/context.js';
import type { Origin } from '../core/origin.js';
import { carriesDuty, outlives, type Reference } from '../core/state.js';
import { resourceUnder } from '../origins/annotated.js';
import type { Members } from './members.js';

/** A resource that a routine leaves in the care of its object. Releasing it at any one of the paths is enough. */
export interface Deposit extends Traced {
  readonly paths: readonly Path[];
  readonly store: ts.Node;
  readonly resource: Resource;
}

/** What a class keeps at one path from `this`. */
export interface Holding {
  readonly field: string;
  readonly path: Path;
  /** The other paths that the same values are kept at. */
  readonly twins: Path[];
  readonly resource: Resource;
  readonly deposits: Deposit[];
  /** The other fields that its values are made from. */
  readonly parents: Set<string>;
  /** Whether it must be released even if the class has no teardown. */
  isRequired: boolean;
  /** Whether the field is declared as `Owned`. */
  isDeclared: boolean;
  /** Whether the field, or what gave it its value, is. */
  isAnnotated: boolean;
}

export function depositsOf({ origin, trace }: Traced): Deposit[] {
  const { resource, tenure, duty, isAnnotated } = origin;
  if (
    !resource ||
    tenure !== 'owned' ||
    duty === 'in-parent' ||
    duty === 'in-call' ||
    (resource.endsByItself && !isAnnotated)
  )
    return [];
  return trace.ends.flatMap(({ state: { status, doubt, references }, exit }) => {
    const keepers = references.filter((each) => carriesDuty(each) && (outlives(each) || each.role !== 'self'));
    const fields = keepers.filter(({ root, role }) => root.kind === 'this' && role === 'self');
    const store = fields[0]?.since;
    // What a factory notes in a collection and returns may be the caller's to release.
    const isNoted = fields.some(({ path }) => path.length > 1);
    // A handler of its own events is inside it.
    const isInside = (each: Reference): boolean =>
      fields.includes(each) || fields.some(({ root, path }) => each.root === root && startsWith(each.path, path));
    const isElsewhere = keepers.some((each) => !isInside(each) && (each.root.kind !== 'result' || isNoted));
    if (exit?.isThrow !== false || status !== 'held' || doubt || !store || isElsewhere) return [];
    return [{ paths: fields.map(({ path }) => path), store, resource, origin, trace }];
  });
}

function parentsOf({ place: { node }, isAnnotated }: Origin): string[] {
  const inputs = isCall(node) && !isAnnotated ? [receiverOf(node), ...(node.arguments ?? [])] : [];
  return inputs.flatMap((input) => (input && fieldOf(input)) ?? []);
}

export function holdingsOf(project: Project, { fields }: Members, deposits: readonly Deposit[]): Holding[] {
  const { annotations, written } = project.contracts;
  const holdings = new Map<string, Holding>();
  const holdingAt = ([field = '', ...rest]: Path, resource: Resource): Holding => {
    const path = [field, ...rest.map((key) => (isElementKey(key) ? ANY : key))];
    const flags = { isRequired: false, isDeclared: false, isAnnotated: false };
    return remember(holdings, path.join(), () => ({
      field,
      path,
      twins: [],
      parents: new Set<string>(),
      resource,
      deposits: [],
      ...flags,
    }));
  };
  for (const [name, field] of annotations.areTyped ? fields : []) {
    const made = field.initializer && ts.isNewExpression(field.initializer) ? field.initializer : undefined;
    for (const annotation of written.annotationsIn(writtenAt(field) ?? (made && { node: made, bindings: UNBOUND }))) {
      const resource = annotation.mode === 'Owned' ? resourceUnder(project, annotation, field.name) : undefined;
      if (resource)
        Object.assign(holdingAt([name, ...annotation.path], resource), {
          isRequired: true,
          isDeclared: true,
          isAnnotated: true,
        });
    }
  }
  for (const deposit of deposits) {
    const { paths, resource, origin } = deposit;
    const holding = holdingAt(paths[0] ?? [], resource);
    holding.twins.push(...paths.slice(1));
    holding.deposits.push(deposit);
    for (const parent of parentsOf(origin)) holding.parents.add(parent);
    holding.isRequired ||= origin.duty === 'always';
    holding.isAnnotated ||= origin.isAnnotated === true;
  }
  return [...holdings.values()];
}
