// Which objects the program makes a fixed number of times and keeps for good, judged from all its code but the tests.
import { follows } from '../../contracts/conventions.js';
import { isHook, teardownNamesOf } from '../../contracts/teardowns.js';
import { hasBody, routineAround, type Routine } from '../../utils/functions.js';
import { destinationAt, isCall, isInLoop, isStatic, lastName, type Call } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Project } from '../core/context.js';
import { callersOf, constructionsOf, mentionsInProgram } from '../origins/callers.js';
import { ownerRoleOf } from '../origins/components.js';
import { isReleasedInScope } from '../origins/testimony.js';
import { isMountedOnce } from './page.js';
import { runsOnce } from './program.js';

const MAX_DEPTH = 8;

export function isReachedOnce(project: Project, node: ts.Node, path: readonly Routine[] = []): boolean {
  if (runsOnce(project, node)) return true;
  const routine = routineAround(node);
  if (isInLoop(node) || path.includes(routine) || path.length > MAX_DEPTH) return false;
  if (ts.isClassLike(routine)) return isMadeOnce(project, routine, [...path, routine]);
  const callers = hasBody(routine) ? callersOf(project, routine) : [];
  return callers.length > 0 && callers.every((call) => isReachedOnce(project, call, [...path, routine]));
}

function isMadeOnce(project: Project, type: ts.ClassLikeDeclaration, path: readonly Routine[]): boolean {
  const isStaticMember = (call: Call): boolean => {
    const destination = destinationAt(call);
    const declaration = destination && project.contracts.symbols.at(destination)?.valueDeclaration;
    return !!declaration && isStatic(declaration);
  };
  const made = constructionsOf(project)(type);
  const isKeptForGood = (call: Call): boolean =>
    isStaticMember(call) || (!isReleasedInScope(project, call) && isReachedOnce(project, call, path));
  return made.length > 0 && made.every(isKeptForGood);
}

function isRootOfPage(project: Project, type: ts.ClassLikeDeclaration): boolean {
  const { name } = type;
  const isMounted = (each: ts.Identifier): boolean =>
    isCall(each.parent) && follows('mountsRoot', lastName(each.parent.expression));
  return (
    !!name &&
    (follows('isRoot', name.text) ||
      mentionsInProgram(project, name.text).some(isMounted) ||
      isMountedOnce(project, type))
  );
}

/** A server's services are another matter: a hook of theirs must let the process end. */
function isServiceOfPage(project: Project, type: ts.ClassLikeDeclaration): boolean {
  const { contracts } = project;
  const marks = (node: ts.Node): boolean =>
    ts.isDecorator(node) && isCall(node.expression) && follows('marksService', lastName(node.expression.expression));
  const isProvidedByComponent = (name: ts.Identifier): boolean => {
    const call = ts.findAncestor(name, ts.isDecorator)?.expression;
    return !!call && isCall(call) && ownerRoleOf(project, call) === 'component';
  };
  const isOfServer = (name: string): boolean =>
    isHook(contracts, type, 'teardown', name) && !follows('endsWithPage', name);
  return (
    !!type.name &&
    !!type.modifiers?.some(marks) &&
    !teardownNamesOf(contracts, type).some(isOfServer) &&
    !mentionsInProgram(project, type.name.text).some(isProvidedByComponent)
  );
}

/** Whether each instance of a class is a static member, or is made by code that runs once from the program's start. */
export function livesAsLongAsProgram(project: Project, type: ts.ClassLikeDeclaration): boolean {
  return (
    !project.isStrict &&
    (isRootOfPage(project, type) || isServiceOfPage(project, type) || isMadeOnce(project, type, [type]))
  );
}
