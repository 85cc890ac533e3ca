// A closure over an annotated value, given to a callee that has to run it before it returns.
import { parameterAt, signatureOf } from '../../utils/functions.js';
import { HERE } from '../../utils/paths.js';
import type { Finding } from '../core/findings.js';
import { isDirect } from '../core/matching.js';
import { overlap } from '../core/region.js';
import type { Reference } from '../core/state.js';
import type { Summary } from '../core/summary.js';
import { isUnguarded } from '../origins/function-values.js';
import { reachedBy } from './apply-summary.js';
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

/** How a closure disturbs a loan of the value, if it does. */
function conflictOf({ closure, ...reference }: Reference, lent: Given, isMutable: boolean): Finding | undefined {
  // A guard does not mind what becomes of the contents of its lender.
  if (!closure || (closure.captured === 'lease' && reference.isMutable === undefined)) return undefined;
  const { summary, captured } = closure;
  const reaches = (accesses: Summary['uses']): boolean =>
    reachedBy(accesses, { ...reference, role: captured }).some(({ region }) => overlap(lent.reference.region, region));
  const other = lent.operand.node;
  const change =
    captured === 'view' || captured === 'lease' ? undefined : (summary.write ?? summary.release ?? summary.move);
  if (change && reaches(summary.writes)) return { kind: 'write-while-borrowed', at: change, subject: change, other };
  const at = isMutable && summary.uses ? (summary.use ?? summary.touch) : undefined;
  return at && reaches(summary.uses) ? { kind: 'read-while-lent', at, subject: at, other } : undefined;
}

/** Reports a closure that changes what the same call is lent, or uses what that is lent for writing. */
export function checkLentClosures(site: Site, all: readonly Given[]): void {
  const { tracker, operation } = site;
  const closures = all.filter((each) => runsDuringCall(site, each));
  for (const lent of closures.length ? all.filter(({ reference, rest }) => isDirect(reference) && !rest.length) : []) {
    const mode = tracker.project.contracts.annotations.ofArgument(operation.node, lent.source, HERE);
    if (mode !== 'Borrowed' && mode !== 'BorrowedMut') continue;
    tracker.trace.findings.push(
      ...closures.flatMap(({ reference }) => conflictOf(reference, lent, mode === 'BorrowedMut') ?? []),
    );
  }
}
