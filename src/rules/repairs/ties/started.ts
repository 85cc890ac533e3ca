// What an owner has started and does not end, as its repairs see it.
import type { Leak, LooseTie } from '../../../analysis/core/findings.js';
import type { Resource } from '../../../contracts/resource.js';
import { argumentAround, routineAround } from '../../../utils/functions.js';
import { contains, descendants, isCall, isInLoop, lastName, type Call } from '../../../utils/syntax.js';
import { ts } from '../../../utils/typescript.js';
import { writtenListenerOf, type WrittenListener } from './listener.js';

export interface StartedValue {
  readonly kind: 'value';
  readonly call: Call;
  readonly resource: Resource;
  /** It is a one-shot timer whose callback starts the next. */
  readonly rearms: boolean;
}

export type Started = StartedValue | ({ readonly kind: 'listener' } & WrittenListener);

export function startedBy(finding: Leak | LooseTie): Started | undefined {
  const { at: call, resource, hold } = finding;
  if (!isCall(call) || isInLoop(call)) return undefined;
  if (resource) {
    // What the code already releases on some paths may be released twice, or be meant to go on along the others.
    const isDoubtful = finding.kind === 'leak' ? finding.how !== 'never' : resource.releaseOnce;
    return isDoubtful ? undefined : { kind: 'value', call, resource, rearms: hold.evidence === 'scheduled' };
  }
  const listener = finding.kind === 'loose-tie' && finding.registration && writtenListenerOf(finding.registration);
  return listener ? { kind: 'listener', ...listener } : undefined;
}

/** Whether a call may be made after its owner has ended, when no cleanup is left to undo it. */
export function mayComeLate(call: ts.Node, owner: ts.Node): boolean {
  const waitsFirst = (routine: ts.Node): boolean =>
    descendants(routine, ts.isAwaitExpression).some((each) => each.pos < call.end && routineAround(each) === routine);
  const isContinuation = (routine: ts.Node): boolean => {
    const around = argumentAround(routine)?.call;
    return !!around && /^(then|catch|finally)$/.test(lastName(around.expression) ?? '');
  };
  for (let routine = routineAround(call); contains(owner, routine); routine = routineAround(routine)) {
    if (waitsFirst(routine) || isContinuation(routine)) return true;
    if (routine === owner) break;
  }
  return false;
}
