// Chooses the cleanup that should end what an effect has started.
import type { EffectSite } from '../../../analysis/origins/components.js';
import { isUnguarded } from '../../../analysis/origins/function-values.js';
import { isEndedBy, listenerTie } from '../../../analysis/owners/ties.js';
import { routineAround } from '../../../utils/functions.js';
import { destinationAt, isClosure } from '../../../utils/syntax.js';
import { ts } from '../../../utils/typescript.js';
import type { Repair } from '../../support/create-rule.js';
import type { LintedFile } from '../../support/run.js';
import { endInHook, giveToHook } from './end-in-hook.js';
import { endInReturnedCleanup } from './end-in-returned.js';
import { cleanupHooksOf } from './hooks.js';
import { isLatched } from './latches.js';
import { statementIn, statementOf } from './scope.js';
import { mayComeLate, type Started } from './started.js';

type EffectRepair = Repair<'addCleanup' | 'extendCleanup' | 'giveToHook'> | undefined;

/** The last statement of a callback, if that returns a function which would end what was started. */
function ignoredCleanupOf(
  { project }: LintedFile,
  started: Started,
  callback: ts.FunctionLikeDeclaration,
): ts.ReturnStatement | undefined {
  const exit = callback.body && ts.isBlock(callback.body) ? callback.body.statements.at(-1) : undefined;
  const cleanup = exit && ts.isReturnStatement(exit) ? exit.expression : undefined;
  if (!cleanup || !isClosure(cleanup) || cleanup.parameters.length || callback.type || callback.parameters.length)
    return undefined;
  const holder = destinationAt(started.call)?.getText();
  const endsIt =
    started.kind === 'listener'
      ? isEndedBy(project, listenerTie(project, callback, started.registration), [cleanup])
      : holder !== undefined && cleanup.getText().includes(holder);
  return endsIt ? (exit as ts.ReturnStatement) : undefined;
}

function endInHooks(
  file: LintedFile,
  started: Started,
  { call: neighbour, callback: owner }: EffectSite,
): EffectRepair {
  const { beside, inside } = cleanupHooksOf(neighbour);
  const isDirect = routineAround(started.call) === owner;
  const rearms = started.kind === 'value' && started.rearms;
  const inner =
    rearms && owner.body ? statementIn(owner.body, started.call) : isDirect ? statementOf(started.call) : undefined;
  const insideSite = inside && inner && { started, owner, neighbour, hooks: inside, anchor: inner, canKeep: true };
  const ignored = ignoredCleanupOf(file, started, owner);
  if (ignored) return insideSite && giveToHook(file, insideSite, ignored);
  // A hook beside the effect runs whether or not the effect has got as far as the call.
  const isSure = started.kind === 'value' || (isDirect && isUnguarded(started.call));
  const outer = isSure ? statementOf(neighbour) : undefined;
  const besideSite = beside && outer && { started, owner, neighbour, hooks: beside, anchor: outer, canKeep: false };
  return (besideSite && endInHook(file, besideSite)) ?? (insideSite && endInHook(file, insideSite));
}

export function endInEffect(file: LintedFile, started: Started, effect: EffectSite): EffectRepair {
  const { call, callback, returnsCleanup } = effect;
  if (mayComeLate(started.call, callback) || isLatched(file, started.call, callback)) return undefined;
  if (returnsCleanup) return endInReturnedCleanup(file, started, callback);
  // An asynchronous callback of a framework that wants its cleanup returned has no way to give one.
  return file.project.contracts.callees.of(call).behaviour?.returnsCleanup
    ? undefined
    : endInHooks(file, started, effect);
}
