// Follows every value of one routine, and collects what that shows.
import type { Binding, Operand } from '../flow/graph.js';
import type { Body } from './core/context.js';
import type { Finding } from './core/findings.js';
import type { Origin } from './core/origin.js';
import { originsOf } from './origins/find-origins.js';
import { triggersOf, type Trigger } from './origins/triggers.js';
import { depositsOf, type Deposit } from './owners/holdings.js';
import { track, type Observer } from './transfer/track.js';
import { oneLeakForEachCause } from './verdicts/causes.js';
import { gapsOf } from './verdicts/gaps.js';
import { leakOf } from './verdicts/leaks.js';
import { checkStoredValue } from './verdicts/loose-ties.js';
import { misusesOf } from './verdicts/misuses.js';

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
  const leaks = traced.flatMap((each) => {
    const leak = leakOf(body, each, traced) ?? checkStoredValue(body, each);
    return leak ? [{ leak, traced: each }] : [];
  });
  const faults = [...traced.flatMap((each) => misusesOf(body, each)), ...gapsOf(body)];
  return {
    findings: [...faults, ...oneLeakForEachCause(body.project, leaks)],
    deposits: traced.flatMap(depositsOf),
    captured: triggers.flatMap((trigger) => {
      const { kind, binding } = trigger.operand.root;
      return kind === 'outer' && typeof binding === 'object' ? [{ binding, trigger }] : [];
    }),
  };
}
