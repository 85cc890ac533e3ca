// Follows every value of one routine, and collects what that shows.
import type { Binding, Operand, Variable } from '../flow/graph.js';
import { remember } from '../utils/memo.js';
import { isAsync } from '../utils/syntax.js';
import type { ts } from '../utils/typescript.js';
import type { Body } from './core/context.js';
import type { Finding } from './core/findings.js';
import { depositsOf, type Deposit } from './owners/holdings.js';
import { leakOf } from './verdicts/leaks.js';
import type { Origin } from './core/origin.js';
import { originsOf } from './origins/find-origins.js';
import type { Trace } from './core/trace.js';
import { track, type Observer } from './transfer/track.js';
import { triggersOf, type Trigger } from './origins/triggers.js';

/** Something that a closure does to a variable that it captures, which makes its value worth following outside. */
export interface CapturedTrigger {
  readonly binding: Binding;
  readonly trigger: Trigger;
}

export interface Outcome {
  readonly findings: Finding[];
  readonly deposits: Deposit[];
  readonly captured: CapturedTrigger[];
}

/** A later use that has the same cause as an earlier one adds nothing. */
function firstForEachCause(findings: readonly Finding[]): Finding[] {
  const isRepeat = (finding: Finding): boolean =>
    finding.kind.startsWith('use-after') &&
    findings.some((each) => each.kind === finding.kind && each.other === finding.other && each.at.pos < finding.at.pos);
  return findings.filter((finding) => !isRepeat(finding));
}

/** The values of one list that are lost at one exit have one cause, and one repair. */
function firstForEachList(leaks: readonly { leak: Finding; list: Variable | undefined }[]): Finding[] {
  const exits = new Map<Variable, Set<ts.Node>>();
  const isFirst = ({ leak: { other }, list }: (typeof leaks)[number]): boolean => {
    const seen = list && remember(exits, list, () => new Set<ts.Node>());
    return !seen || (!seen.has(other) && !!seen.add(other));
  };
  return leaks.filter(isFirst).map(({ leak }) => leak);
}

/** An asynchronous callback outlives a lender that does not wait for it. */
function lateUseOf({ graph }: Body, { lender }: Origin, { first: { lateUse } }: Trace): Finding[] {
  const isFault = lender && !lender.waits && lateUse && isAsync(graph.routine);
  return isFault ? [{ kind: 'use-after-release', at: lateUse, subject: lateUse, other: lender.call }] : [];
}

export interface Surroundings {
  /** The names of the arrays that anything in the file reorders. */
  readonly reordered: ReadonlySet<string | undefined>;
  /** From the closures inside the routine. */
  readonly captured: readonly CapturedTrigger[];
  readonly observe: ((body: Body, origin: Origin) => Observer) | undefined;
}

export function checkRoutine(body: Body, { reordered, captured, observe }: Surroundings): Outcome {
  const { operations, variables } = body.graph;
  const inherited = captured.flatMap(({ binding, trigger }): Trigger[] => {
    const root = variables.get(binding);
    const operand: Operand | undefined = root && { ...trigger.operand, root };
    return operand ? [{ ...trigger, operand }] : [];
  });
  const triggers = [...operations.flatMap((operation) => triggersOf(body, operation, reordered)), ...inherited];
  const traced = originsOf(body, triggers).map((origin) => ({
    origin,
    trace: track(body, origin, undefined, observe?.(body, origin)),
  }));
  const released = new Set(
    traced.flatMap(({ origin, trace }) => (trace.releases.length ? [origin.resource?.duty] : [])),
  );
  const leaks = firstForEachList(
    traced.flatMap(({ origin, trace }) => {
      const leak = leakOf(body, origin, trace, () => released.has('when-managed'));
      return leak ? [{ leak, list: trace.list }] : [];
    }),
  );
  const faults = traced.flatMap(({ origin, trace }) => [
    ...firstForEachCause(trace.findings),
    ...lateUseOf(body, origin, trace),
  ]);
  return {
    findings: [...faults, ...leaks],
    deposits: traced.flatMap(({ origin, trace }) => depositsOf(origin, trace)),
    captured: triggers.flatMap((trigger) => {
      const { kind, binding } = trigger.operand.root;
      return kind === 'outer' && typeof binding === 'object' ? [{ binding, trigger }] : [];
    }),
  };
}
