// Ends, when a component is unmounted, what its set-up has started.
import { ownerRoleOf } from '../../../analysis/origins/components.js';
import { routineAround } from '../../../utils/functions.js';
import { callsIn, type Call } from '../../../utils/syntax.js';
import type { ts } from '../../../utils/typescript.js';
import type { LintedFile } from '../../support/run.js';
import { endInHook, type HookRepair } from './end-in-hook.js';
import { cleanupHooksOf } from './hooks.js';
import { isLatched } from './latches.js';
import { statementOf } from './scope.js';
import { mayComeLate, type Started } from './started.js';

/** The calls that a component's own code makes to its framework. */
function hookCallsOf({ project }: LintedFile, component: ts.Node): Call[] {
  return callsIn(component).filter((call) => routineAround(call) === component && ownerRoleOf(project, call));
}

/** Whether a component's code runs again for each render, so that its functions and variables are new each time. */
export function rendersAgain(file: LintedFile, component: ts.Node): boolean {
  return hookCallsOf(file, component).some((call) => ownerRoleOf(file.project, call) === 'state');
}

export function endInComponent(file: LintedFile, started: Started, owner: ts.Node): HookRepair {
  const { call } = started;
  if (routineAround(call) !== owner || mayComeLate(call, owner) || isLatched(file, call, owner)) return undefined;
  const anchor = statementOf(call);
  const neighbour = hookCallsOf(file, owner).find((each) => cleanupHooksOf(each).component);
  const hooks = neighbour && cleanupHooksOf(neighbour).component;
  return anchor && hooks && endInHook(file, { started, owner, neighbour, hooks, anchor, canKeep: true });
}
