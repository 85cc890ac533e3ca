// Whether a source that an object is given may end when that object does, so that listening to it needs no undoing.
import { isReleaseName } from '../../contracts/conventions.js';
import { frameworkHooksOf, isSetUp, teardownNamesOf } from '../../contracts/teardowns.js';
import { classOfThis, routineAround } from '../../utils/functions.js';
import { callsIn, contains, isInLoop, lastName, type Call } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Project } from '../core/context.js';
import { constructionsOf } from '../origins/callers.js';
import { resolveTerm } from '../origins/keys.js';

/** Whether a method that may run again and again makes an instance, and gives it something of the method's own object. */
function sharesMakersOwn(project: Project, call: Call): boolean {
  const maker = classOfThis(call);
  const member = maker && ts.findAncestor(call, ts.isClassElement);
  const name = member && project.contracts.symbols.memberName(member);
  const isRepeated = !!maker && (isInLoop(call) || (!!name && !isSetUp(project.contracts, maker, name)));
  const isLasting = (node: ts.Expression): boolean => {
    const { root } = resolveTerm(project, { node });
    if (root === 'this') return isRepeated;
    return typeof root === 'object' && ts.isIdentifier(node) && ts.isSourceFile(routineAround(root));
  };
  return !!call.arguments?.some(isLasting);
}

/** Whether the source's own teardown calls that of each of several others, as a host does for its plug-ins. */
function endsItsGuests({ contracts }: Project, type: ts.ClassLikeDeclaration, source: ts.Expression): boolean {
  const names = teardownNamesOf(contracts, type);
  const endsGuest = (call: Call): boolean => names.includes(lastName(call.expression) ?? '') && isInLoop(call);
  const members = contracts.declarations.classesAt(source).flatMap((each) => [...each.members]);
  return members
    .filter((each) => isReleaseName(contracts.symbols.memberName(each)))
    .flatMap(callsIn)
    .some(endsGuest);
}

/**
 * A class that nothing in sight makes is for others to make, as often as they like. Where a container or the program
 * itself makes it, something must show that the source is the one that lasts.
 */
export function mayEndTogether(
  project: Project,
  type: ts.ClassLikeDeclaration,
  source: ts.Expression | undefined,
): boolean {
  if (project.isStrict || !source || frameworkHooksOf(project.contracts, type).length) return false;
  const { root } = resolveTerm(project, { node: source });
  if (root !== 'this' && !(typeof root === 'object' && contains(type, root) && !ts.isCallExpression(root)))
    return false;
  const made = constructionsOf(project)(type);
  if (made.length) return !made.some((call) => sharesMakersOwn(project, call));
  return !!type.modifiers?.some(ts.isDecorator) || endsItsGuests(project, type, source);
}
