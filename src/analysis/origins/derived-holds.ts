// What an instance of a class holds: whatever its code acquires and keeps, from when that code has run.
import { isOnSelf } from '../../contracts/method-bodies.js';
import { routinesOfClass } from '../../flow/outline.js';
import { constructorOf, parametersOf, type Routine } from '../../utils/functions.js';
import { ANY, HERE, type Path } from '../../utils/paths.js';
import {
  callsIn,
  fieldOf,
  isCall,
  isConditional,
  isStatic,
  isThis,
  keyOfName,
  lastName,
  receiverOf,
  rootOf,
  type Call,
} from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Project, Traced } from '../core/context.js';
import { isFounded, strongest, type Hold } from '../core/hold.js';
import type { Origin } from '../core/origin.js';
import type { Role } from '../core/role.js';
import { carriesDuty, isAlive, type Reference } from '../core/state.js';
import type { Trace } from '../core/trace.js';
import { listensToOwnPart } from './provenance.js';
import { mayAcquire } from './relevance.js';

/** The hold of an object that has an acquired value inside it. */
export function derivedFrom({ place, resource, duty, testimony }: Origin, inner: Hold | undefined): Hold | undefined {
  if (!isFounded(inner) || inner.startedBy || duty === 'in-call' || duty === 'in-parent') return undefined;
  const noun = resource?.holds === false ? undefined : resource?.holds;
  const isLasting = inner.isLasting || (duty !== 'always' && !testimony);
  return { evidence: 'derived', isLasting, inner: inner.inner ?? { node: place.node, noun } };
}

function startedIf(hold: Hold | undefined, isCalled: (method: string) => boolean): Hold | undefined {
  return hold?.startedBy?.some(isCalled) ? { ...hold, startedBy: undefined } : hold;
}

/** What a value holds once its routine has called its methods. */
export function holdAtEnd(project: Project, { origin, trace }: Traced): Hold | undefined {
  const called = [...trace.ownCalls].map((call) => project.contracts.callees.nameOf(call));
  return startedIf(project.holdOf(origin), (method) => called.includes(method));
}

/** What a value in a field holds once any code of the class has called its methods. */
export function holdInField(
  project: Project,
  type: ts.ClassLikeDeclaration,
  field: string | undefined,
  hold: Hold | undefined,
): Hold | undefined {
  const isOnField = (call: Call): boolean => {
    const receiver = receiverOf(call);
    return !!receiver && field !== undefined && fieldOf(receiver) === field;
  };
  return startedIf(hold, (method) =>
    callsIn(type).some((call) => lastName(call.expression) === method && isOnField(call)),
  );
}

/** Whether some path returns the value, or something that can release it. With a role, only as that. */
export function isReturned({ ends }: Trace, role?: Role): boolean {
  const isResult = (each: Reference): boolean =>
    each.root.kind === 'result' && carriesDuty(each) && each.role === (role ?? each.role);
  return ends.some(({ state, exit }) => exit?.isThrow === false && state.references.some(isResult));
}

/** The place in `this` where a routine leaves a value. That is `this` itself if one of its methods took the value. */
function placeInThis({ ends, first, doubts }: Trace): Path | undefined {
  const kept = ends.flatMap(({ state }) => (isAlive(state) ? state.references : []));
  const inField = kept.find((each) => each.root.kind === 'this' && carriesDuty(each));
  const isOnThis = (node: ts.Node | undefined): boolean => !!node && isCall(node) && isThis(rootOf(node.expression));
  return inField?.path ?? ([first.handOver, ...doubts.keys()].some(isOnThis) ? HERE : undefined);
}

interface Keeping {
  readonly hold: Hold;
  /** The constructor, as its class, or the method that acquires it. */
  readonly member: Routine;
  /** Whether running the member is sure to acquire it. */
  readonly isCertain: boolean;
}

function keepingsOf(project: Project, type: ts.ClassLikeDeclaration, member: Routine, routine = member): Keeping[] {
  const own = (mayAcquire(project, routine, false) ? project.acquiredIn(routine) : []).flatMap((each): Keeping[] => {
    const { origin, trace } = each;
    const place = placeInThis(trace);
    if (!place || listensToOwnPart(project, type, origin)) return [];
    const hold = derivedFrom(origin, holdInField(project, type, place[0], holdAtEnd(project, each)));
    // What is started apart from its making may not be started by this member.
    const isCertain = routine === member && !isConditional(origin.place.node) && !holdAtEnd(project, each)?.startedBy;
    return hold ? [{ hold, member, isCertain }] : [];
  });
  const arrows = project.lowering.outlineOf(routine).nested.filter(ts.isArrowFunction);
  return [
    ...own,
    ...arrows.flatMap((arrow) =>
      keepingsOf(project, type, ts.isPropertyDeclaration(arrow.parent) ? arrow : member, arrow),
    ),
  ];
}

function nameOfMember(member: Routine): string | undefined {
  const { name } = (ts.isArrowFunction(member) ? member.parent : member) as ts.NamedDeclaration;
  return name && !ts.isClassLike(member) && ts.isPropertyName(name) ? keyOfName(name) : undefined;
}

/** The members, and all others that lead to one of them by calls on `this` that `counts` accepts. */
function withCallers(
  { lowering }: Project,
  all: readonly Routine[],
  members: readonly Routine[],
  counts: (call: Call) => boolean,
): Routine[] {
  const found = new Set(members);
  for (const member of found) {
    const name = nameOfMember(member);
    const isCaller = (each: Routine): boolean =>
      lowering
        .outlineOf(each)
        .calls.some((call) => isOnSelf(call) && lastName(call.expression) === name && counts(call));
    for (const caller of name === undefined ? [] : all.filter(isCaller)) found.add(caller);
  }
  return [...found];
}

function declaresOwnedField({ contracts: { annotations } }: Project, type: ts.ClassLikeDeclaration): boolean {
  const fields = annotations.exist
    ? [...type.members.filter(ts.isPropertyDeclaration), ...parametersOf(constructorOf(type))]
    : [];
  return fields.some(
    ({ name }) => annotations.ofPlace(name) === 'Owned' || annotations.ofPlace(name, [ANY]) === 'Owned',
  );
}

/** @param classes a class and its bases, as far as they are in sight */
export function deriveHold(project: Project, classes: readonly ts.ClassLikeDeclaration[]): Hold | undefined {
  if (classes.some((type) => declaresOwnedField(project, type))) return { evidence: 'stated', isLasting: false };
  const membersOf = (type: ts.ClassLikeDeclaration): Routine[] =>
    routinesOfClass(type).filter((each) => !isStatic(each) && !ts.isClassStaticBlockDeclaration(each));
  const keepings = classes.flatMap((type) => membersOf(type).flatMap((member) => keepingsOf(project, type, member)));
  const all = [...new Set([...classes.flatMap(membersOf), ...keepings.map(({ member }) => member)])];
  const isFromBirth = ({ member, isCertain }: Keeping): boolean =>
    isCertain && withCallers(project, all, [member], (call) => !isConditional(call)).some(ts.isClassLike);
  const fromBirth = strongest(keepings.filter(isFromBirth).map(({ hold }) => hold));
  if (fromBirth) return fromBirth;
  const later = keepings.filter(({ member }) => !ts.isClassLike(member));
  const starters = withCallers(
    project,
    all,
    later.map(({ member }) => member),
    () => true,
  );
  const hold = strongest(later.map((each) => each.hold));
  return hold && { ...hold, startedBy: starters.flatMap((member) => nameOfMember(member) ?? []) };
}
