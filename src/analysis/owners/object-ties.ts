// The listeners and timers that an object starts, and that its teardown must end.
import { follows } from '../../contracts/conventions.js';
import { hasTeardown, isDisposable, teardownNamesOf } from '../../contracts/teardowns.js';
import { argumentAround, classOfThis, implementationOf, type Routine } from '../../utils/functions.js';
import { memoize, memoizeWeakly } from '../../utils/memo.js';
import { contains, descendants, isClosure, isThis, lastName, receiverOf, type Call } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Project } from '../core/context.js';
import type { Evidence } from '../core/hold.js';
import { callersOf } from '../origins/callers.js';
import { ownerRoleOf } from '../origins/components.js';
import { functionsAt, reachedFrom, routinesIn } from '../origins/function-values.js';
import { coversSource, isNameless, isOnGlobal } from '../origins/keys.js';
import { endsRegistration, isOnce, isRemoval, mayListen, registrationsOf } from '../origins/registrations.js';
import type { Looseness } from './owner.js';
import { mayEndTogether } from './peers.js';
import { livesAsLongAsProgram } from './singletons.js';
import {
  endsByItself,
  isEndedAnywhere,
  isEndedBy,
  isEndedInAny,
  isKeptOnlyIn,
  provenanceOfListener,
  rearms,
  siblingsOf,
  type ListenerTie,
  type Tie,
  type ValueTie,
} from './ties.js';
import { evidenceForKeptTimer } from './timers.js';

/** The code of a class's teardowns, in the class itself and in its bases. */
function teardownCodeOf({ contracts }: Project, type: ts.ClassLikeDeclaration): ts.FunctionLikeDeclaration[] {
  const names = teardownNamesOf(contracts, type);
  const members = contracts.declarations.lineOf(type).flatMap((each) => [...each.members]);
  return members.flatMap((member) =>
    names.includes(contracts.symbols.memberName(member) ?? '') ? (implementationOf(member) ?? []) : [],
  );
}

/** The code that may run at the end of an instance: its teardowns, and the callbacks that it gives to a store or a hook. */
const endingsOf = memoizeWeakly((project: Project) =>
  memoize((type: ts.ClassLikeDeclaration) => {
    const { symbols } = project.contracts;
    // The teardown of a base out of sight may call any method that the class overrides.
    const isOverride = (name = ''): boolean => follows('takesDown', name) && symbols.inherited(type, name).length > 0;
    const overrides = type.members.filter((member) => isOverride(symbols.memberName(member)));
    return {
      methods: reachedFrom(project, [
        ...teardownCodeOf(project, type),
        ...overrides.flatMap((each) => implementationOf(each) ?? []),
      ]),
      callbacks: routinesIn(type).filter(
        (each) => isClosure(each) && !ts.isPropertyDeclaration(each.parent) && isGivenToOwner(project, each),
      ),
    };
  }),
);

function isEndedAtTeardown(project: Project, tie: Tie, type: ts.ClassLikeDeclaration): boolean {
  const { methods, callbacks } = endingsOf(project)(type);
  return (
    isEndedInAny(tie, methods) ||
    isEndedBy(
      project,
      tie,
      callbacks.filter((each) => !contains(tie.call, each)),
    )
  );
}

/** Whether a closure is kept for later, unlike one that is a listener, a timer's callback or run at once. */
function isGivenToOwner(project: Project, closure: Routine): boolean {
  const around = argumentAround(closure);
  return (
    !around ||
    ownerRoleOf(project, around.call) === 'cleanup' ||
    (!project.contracts.calls.callbackAt(around.call, around.position) && !mayListen(project, around.call))
  );
}

/** Whether a handler keeps the object alive and acts on it. */
function usesObject(project: Project, { registration: { handler } }: ListenerTie): boolean {
  const code = handler ? [handler.node, ...functionsAt(project, handler.node)] : [];
  return code.some((each) => isThis(each) || descendants(each, (node): node is ts.Node => isThis(node)).length > 0);
}

/** Whether code takes listeners off a source and then closes it, so that those which stay get the events of its end. */
function closesWhatItDetaches(project: Project, calls: readonly Call[]): boolean {
  const removals = calls.flatMap((call) => registrationsOf(project, call)).filter(isRemoval);
  const closed = calls.flatMap((call) =>
    follows('closes', lastName(call.expression)) ? (receiverOf(call) ?? []) : [],
  );
  return closed.some((node) => removals.some((removal) => coversSource(project, { node }, removal)));
}

/** A class that takes its listeners off the page, and none off the element that it is given, expects that element to go too. */
function goesWithElement(project: Project, { registration }: ListenerTie, calls: readonly Call[]): boolean {
  const { source } = registration;
  const removals = calls.flatMap((call) => registrationsOf(project, call)).filter(isRemoval);
  const isElement =
    !!source && !isOnGlobal(project, registration) && project.contracts.types.mayHave(source.node, 'tagName');
  return isElement && removals.length > 0 && removals.every((each) => isOnGlobal(project, each));
}

/** Whether other code calls a method that is there to take things down, so that this is how the object ends. */
function isRunFromOutside(project: Project, routine: Routine, type: ts.ClassLikeDeclaration): boolean {
  const isForEnd = ts.isMethodDeclaration(routine) && follows('takesDown', routine.name.getText());
  return isForEnd && callersOf(project, routine).some((call) => !contains(type, call));
}

/** A listener on the page that some method takes off must also go when its object is disposed. */
function evidenceForSwitched(project: Project, tie: ListenerTie, type: ts.ClassLikeDeclaration): Evidence | undefined {
  const isLeft = isOnGlobal(project, tie.registration) && !isEndedAtTeardown(project, tie, type);
  const isEndedOtherwise = (): boolean =>
    endsByItself(project, tie) || tie.removers.some((each) => isRunFromOutside(project, each, type));
  return isLeft && isDisposable(project.contracts, type) && !isEndedOtherwise() ? 'testified' : undefined;
}

function evidenceForListener(project: Project, tie: ListenerTie, type: ts.ClassLikeDeclaration): Evidence | undefined {
  const { contracts } = project;
  const isGlobal = isOnGlobal(project, tie.registration);
  if (isOnce(project, tie.registration) && !(isGlobal && tie.routine === type)) return undefined;
  if (tie.removers.length) return evidenceForSwitched(project, tie, type);
  const { removed, left } = siblingsOf(project, tie, type);
  const hasEnd = hasTeardown(contracts, type) || (isGlobal && teardownCodeOf(project, type).length > 0);
  if (!hasEnd && !removed) return undefined;
  const provenance = provenanceOfListener(project, tie, type);
  // Code that takes the trouble to remove all the others wants this one gone too, whatever becomes of the source.
  const isOddOneOut = removed >= 3 && !left && !isNameless(project, tie.registration.handler);
  if (!isOddOneOut && provenance !== 'given' && provenance !== 'makers') return undefined;
  const calls = reachedFrom(project, contracts.declarations.lineOf(type).flatMap(routinesIn)).flatMap(
    (each) => project.lowering.outlineOf(each).calls,
  );
  const removals = calls.filter((call) => endsRegistration(project, call, tie.registration));
  const isEndedWithSource = (call: Call): boolean => !registrationsOf(project, call).some(isRemoval);
  const isWanted = removals.length > 0 || provenance !== 'made' || closesWhatItDetaches(project, calls);
  if (isOddOneOut && isWanted && removals.every(isEndedWithSource)) return 'testified';
  if (provenance !== 'given' && provenance !== 'makers') return undefined;
  if (removals.length) return evidenceForSwitched(project, tie, type);
  if (removed > left) return 'testified';
  const isLasting = provenance === 'given' && !goesWithElement(project, tie, calls);
  return hasEnd &&
    isLasting &&
    usesObject(project, tie) &&
    !mayEndTogether(project, type, tie.registration.source?.node)
    ? 'registered'
    : undefined;
}

function evidenceForTimer(project: Project, tie: ValueTie, type: ts.ClassLikeDeclaration): Evidence | undefined {
  if (
    ts.isNewExpression(tie.call) ||
    !hasTeardown(project.contracts, type) ||
    !isKeptOnlyIn(tie, type) ||
    isEndedAtTeardown(project, tie, type)
  )
    return undefined;
  if (rearms(project, tie)) return 'scheduled';
  const isInField = tie.places.some(({ slot }) => slot === 'this');
  return isInField && isDisposable(project.contracts, type) && isEndedAnywhere(project, tie, type)
    ? evidenceForKeptTimer(project, tie, false)
    : undefined;
}

export function leftByObject(project: Project, tie: Tie): Looseness | undefined {
  const type = classOfThis(tie.call);
  // A value in a field is checked with that field.
  if (!type || tie.kind === 'value') return undefined;
  const evidence =
    tie.kind === 'listener' ? evidenceForListener(project, tie, type) : evidenceForTimer(project, tie, type);
  const own = evidence && teardownCodeOf(project, type).find((each) => contains(type, each));
  return evidence && !livesAsLongAsProgram(project, type) ? { how: 'object', other: own ?? type, evidence } : undefined;
}
