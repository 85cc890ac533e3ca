// A closure over an annotated value, given to a callee that has to run it before it returns.
import { parameterAt, signatureOf } from '../../utils/functions.js';
import { HERE } from '../../utils/paths.js';
import { isDirect } from '../core/matching.js';
import { overlap } from '../core/region.js';
import { isUnguarded } from '../origins/function-values.js';
import { writtenBy } from './apply-summary.js';
import { isComplete } from './bodies.js';
import type { Given, Site } from './site.js';

/** Whether a callee's body calls a parameter on every path, and does nothing else with it. */
function onlyCalls(site: Site, position: number): boolean {
  const { body } = site.callee;
  if (!body || !isComplete(site, body) || parameterAt(signatureOf(body), position)?.dotDotDotToken) return false;
  const { parameters, operations } = site.tracker.project.lowering.graphOf(body);
  const callback = parameters[position];
  const uses = callback?.mentions.map((at) => operations[at]) ?? [];
  const isCall = (each: (typeof uses)[number]): boolean => each?.kind === 'call' && each.callee?.root === callback;
  return uses.every(isCall) && uses.some((each) => !!each && isUnguarded(each.node));
}

/** A function that is only lent can run at no other time. It is taken to run once. */
export function runsDuringCall(site: Site, { reference, source, rest }: Given): boolean {
  const { project, origin } = site.tracker;
  if (!origin.isAnnotated || !reference.closure || source === 'this') return false;
  // What it returns may go anywhere.
  if (reference.closure.summary.outputs.some(({ slot }) => slot === undefined)) return false;
  const { annotations, calls } = project.contracts;
  const mode = annotations.ofArgument(site.operation.node, source, HERE);
  if (!mode) return !rest.length && onlyCalls(site, source);
  return (mode === 'Borrowed' || mode === 'BorrowedMut') && !calls.returnsPromise(site.operation.node);
}

/** Reports a closure that changes or ends what the same call is lent. */
export function checkLentClosures(site: Site, all: readonly Given[]): void {
  const { tracker, operation } = site;
  const isLent = ({ reference, source, rest }: Given): boolean =>
    isDirect(reference) &&
    !rest.length &&
    !!tracker.project.contracts.annotations.ofArgument(operation.node, source, HERE)?.startsWith('Borrowed');
  for (const { reference } of all.filter((each) => runsDuringCall(site, each))) {
    const { summary, captured = 'closure' } = reference.closure ?? {};
    const at = summary?.write ?? summary?.release ?? summary?.move;
    if (!summary || !at || (captured !== 'self' && captured !== 'part')) continue;
    const written = writtenBy(summary, reference);
    const lent = all.find(
      (each) => isLent(each) && written.some(({ region }) => overlap(each.reference.region, region)),
    );
    if (lent) tracker.trace.findings.push({ kind: 'write-while-borrowed', at, subject: at, other: lent.operand.node });
  }
}
