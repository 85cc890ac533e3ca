// The faults that show while a value is being followed, unlike a leak, which shows at the end.
import { isAsync } from '../../utils/syntax.js';
import type { Body, Traced } from '../core/context.js';
import type { Finding } from '../core/findings.js';
import type { Origin } from '../core/origin.js';
import type { Trace } from '../core/trace.js';
import { isInTest } from '../origins/test-code.js';
import { oneUseForEachCause } from './causes.js';

/** An asynchronous callback outlives a lender that does not wait for it. */
function lateUseOf({ graph }: Body, { lender }: Origin, { first: { lateUse } }: Trace): Finding[] {
  const isFault = lender && !lender.waits && lateUse && isAsync(graph.routine);
  return isFault ? [{ kind: 'use-after-release', at: lateUse, subject: lateUse, other: lender.call }] : [];
}

export function misusesOf(body: Body, { origin, trace }: Traced): Finding[] {
  const { project } = body;
  const all = [...oneUseForEachCause(trace.findings), ...lateUseOf(body, origin, trace)];
  // A test that misuses a value by mistake fails by itself, so one that passes does it on purpose.
  return origin.isAnnotated || project.isStrict ? all : all.filter(({ at }) => !isInTest(project, at));
}
