// A test runner owns what its callbacks start. It never ends, but a passing test must let the process end.
import { follows } from '../../contracts/conventions.js';
import { callsIn, lastName } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import { isExceptional } from '../core/state.js';
import { isInTest } from '../origins/test-code.js';
import type { Acquired, Owner } from './owner.js';

function keepsProcessAlive({ body, hold, trace }: Acquired): boolean {
  const { callees } = body.project.contracts;
  return !!hold.keepsAlive && ![...trace.ownCalls].some((call) => callees.of(call).behaviour?.keepsAlive === false);
}

export const testOwner: Owner = {
  // The top level of a file that declares no test is a program of its own, which a test may start.
  owns: ({ body: { project, graph }, origin }) =>
    isInTest(project, origin.place.node) &&
    (!ts.isSourceFile(graph.routine) ||
      callsIn(graph.routine).some((call) => follows('declaresTests', lastName(call.expression)))),
  leaksOn: (acquired, paths) =>
    keepsProcessAlive(acquired) ? paths.filter(({ state }) => !isExceptional(state.departure)) : [],
};
