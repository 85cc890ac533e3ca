// A test runner owns what its callbacks start. It never ends, but a passing test must let the process end.
import { isExceptional } from '../core/state.js';
import { isInTest } from '../origins/test-code.js';
import type { Acquired, Owner } from './owner.js';

function keepsProcessAlive({ body, hold, trace }: Acquired): boolean {
  const { callees } = body.project.contracts;
  return !!hold.keepsAlive && ![...trace.ownCalls].some((call) => callees.of(call).behaviour?.keepsAlive === false);
}

export const testOwner: Owner = {
  owns: ({ body, origin }) => isInTest(body.project, origin.place.node),
  leaksOn: (acquired, paths) =>
    keepsProcessAlive(acquired) ? paths.filter(({ state }) => !isExceptional(state.departure)) : [],
};
