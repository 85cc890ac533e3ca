// Asks the owners about each listener, timer and stored value that a routine leaves behind.
import { follows, isReleaseName, isRemoverName } from '../../contracts/conventions.js';
import { argumentAround, type Routine } from '../../utils/functions.js';
import { outermost, type Call } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Body, Project, Traced } from '../core/context.js';
import type { Finding, LooseTie } from '../core/findings.js';
import type { Hold } from '../core/hold.js';
import type { Registration } from '../core/registration.js';
import { componentAround, effectAround } from '../origins/components.js';
import { holdAtEnd } from '../origins/derived-holds.js';
import { provenanceOfSource } from '../origins/provenance.js';
import { isRemoval, mayBeAborted, mayListen, registrationsOf } from '../origins/registrations.js';
import { isInTest } from '../origins/test-code.js';
import { callOwner } from '../owners/call.js';
import { effectOwner } from '../owners/effect.js';
import { handleOwner } from '../owners/handle.js';
import { objectOwner } from '../owners/object.js';
import { operationOwner } from '../owners/operation.js';
import type { Looseness } from '../owners/owner.js';
import { runsOnce } from '../owners/program.js';
import { listenerTie, timerTie, valueTie, type Tie } from '../owners/ties.js';
import { isAccepted, isOwedEverywhere } from './evidence.js';
import { mismatchOf } from './mismatches.js';
import { unreadStreamAt } from './unread-streams.js';

/** Innermost first. */
const OWNERS = [operationOwner, effectOwner, handleOwner, objectOwner, callOwner];

function holdOfTie(project: Project, tie: Tie, { evidence, how }: Looseness): Hold | undefined {
  if (evidence) return { evidence, isLasting: true };
  if (tie.kind !== 'value') return undefined;
  const { origin, routine } = tie;
  const hold = holdAtEnd(project, tie);
  const isSubscription = origin.resource?.isToken === true || origin.resource?.isStore === true;
  const scope = componentAround(project, routine);
  const mayEndByItself =
    isSubscription &&
    (origin.duty !== 'in-owner' || (!!scope && provenanceOfSource(project, scope, tie.call) !== 'given'));
  return hold?.startedBy ||
    hold?.isSlight ||
    mayEndByItself ||
    origin.duty === 'if-thrown' ||
    (origin.duty === 'in-call' && how !== 'operation')
    ? undefined
    : hold;
}

function looseTieOf(project: Project, tie: Tie): LooseTie | undefined {
  for (const owner of OWNERS) {
    const looseness = owner.leavesLoose?.(project, tie);
    const hold = looseness && holdOfTie(project, tie, looseness);
    if (!looseness || !isAccepted(project, hold)) continue;
    const { call } = tie;
    const isNobodys =
      looseness.how !== 'again' &&
      !effectAround(project, call) &&
      !componentAround(project, call) &&
      runsOnce(project, call);
    if (!isOwedEverywhere(project, hold) && (isNobodys || isInTest(project, call))) return undefined;
    const what = tie.kind === 'listener' ? { registration: tie.registration } : { resource: tie.resource };
    return { kind: 'loose-tie', at: call, subject: call, other: looseness.other, how: looseness.how, hold, ...what };
  }
  return undefined;
}

/** Whether code keeps the result of an addition, which is not its source again and can undo it. */
function isKeptForUndo({ contracts: { calls, declarations } }: Project, call: Call): boolean {
  const isUsed = !ts.isExpressionStatement(outermost(call).parent) && !calls.passesThrough(call, 'this');
  return (
    isUsed &&
    declarations
      .namesOfMembers(call)
      .some((name) => isReleaseName(name) || isRemoverName(name) || follows('removes', name))
  );
}

function checkListener(project: Project, routine: Routine, registration: Registration): Finding | undefined {
  const { call, source, handler } = registration;
  const { calls, resources, types } = project.contracts;
  const result = calls.resultTypeOf(call);
  // One that gives a way to undo it is followed as that value.
  const givesHandle =
    !!result && (types.isCommand(result) || !!resources.of(result)?.isToken || isKeptForUndo(project, call));
  if (isRemoval(registration) || !handler || givesHandle || mayBeAborted(project, registration)) return undefined;
  if (source && types.isAny(source.node)) return undefined;
  const tie = listenerTie(project, routine, registration);
  const mismatch = mismatchOf(project, tie);
  if (mismatch) return project.isStrict || !isInTest(project, call) ? mismatch : undefined;
  return looseTieOf(project, tie);
}

/** Whether a routine may start a listener or a timer. A helper's count only where an owner is in sight. */
function callsThatMayTie(project: Project, routine: Routine): readonly Call[] {
  const { calls } = project.lowering.outlineOf(routine);
  const isSetUp =
    ts.isClassLike(routine) || (!!argumentAround(routine) && effectAround(project, routine)?.callback === routine);
  return isSetUp ? calls : calls.filter((call) => mayListen(project, call));
}

export function checkListenersAndTimers(project: Project, routine: Routine): Finding[] {
  return callsThatMayTie(project, routine).flatMap((call) => {
    const registrations = registrationsOf(project, call);
    if (registrations.length) return registrations.flatMap((each) => checkListener(project, routine, each) ?? []);
    if (!mayListen(project, call)) return [];
    const timer = timerTie(project.open(routine), call);
    return (timer ? looseTieOf(project, timer) : unreadStreamAt(project, call)) ?? [];
  });
}

export function checkStoredValue(body: Body, traced: Traced): LooseTie | undefined {
  const tie = traced.origin.duty && !ts.isSourceFile(body.graph.routine) ? valueTie(body, traced, 'value') : undefined;
  return tie?.places.length ? looseTieOf(body.project, tie) : undefined;
}
