// Analyses a file once, for all rules.
import type { Options } from '../contracts/settings.js';
import { isExhaustion } from '../utils/budget.js';
import { classOfThis, type Routine } from '../utils/functions.js';
import { addTo } from '../utils/memo.js';
import { ts } from '../utils/typescript.js';
import { checkRoutine, type CapturedTrigger, type Surroundings } from './check-routine.js';
import type { Project } from './core/context.js';
import type { Finding } from './core/findings.js';
import { isRelevant, reorderedIn } from './origins/relevance.js';
import type { Deposit } from './owners/holdings.js';
import { projectOf } from './project.js';
import { checkAnnotations } from './verdicts/annotations.js';
import { checkFunctionValues } from './verdicts/callback-contracts.js';
import { oneTieForEachCause } from './verdicts/causes.js';
import { checkFields } from './verdicts/fields.js';
import { checkListenersAndTimers } from './verdicts/loose-ties.js';
import { checkOverrides } from './verdicts/overrides.js';

/** Code that cannot be analysed gets one finding that says so. An exception would end the whole lint run. */
function withinLimits(node: ts.Node, check: () => Finding[]): Finding[] {
  try {
    return check();
  } catch (error) {
    return [
      { kind: 'not-checked', at: node, subject: node, other: node, error: isExhaustion(error) ? undefined : error },
    ];
  }
}

/** Every routine of a file, each after the one that it is written in. */
function routinesOf({ lowering }: Project, file: ts.SourceFile): Routine[] {
  const routines = new Set<Routine>([file]);
  for (const routine of routines) for (const nested of lowering.outlineOf(routine).nested) routines.add(nested);
  return [...routines];
}

function checkRoutines(project: Project, file: ts.SourceFile, observe: Surroundings['observe']): Finding[] {
  const { outlineOf } = project.lowering;
  const routines = routinesOf(project, file);
  const reordered = new Set(routines.flatMap((each) => reorderedIn(project, each)));
  const capturedBy = new Map<Routine, readonly CapturedTrigger[]>();
  const deposits = new Map<ts.Node | undefined, Deposit[]>();
  const findings = routines.toReversed().flatMap((routine) =>
    withinLimits(routine, () => {
      const captured = ts.isSourceFile(routine)
        ? []
        : outlineOf(routine).nested.flatMap((each) => capturedBy.get(each) ?? []);
      if (!captured.length && !isRelevant(project, routine, reordered)) return [];
      const outcome = checkRoutine(project.open(routine), { reordered, captured, observe });
      capturedBy.set(routine, outcome.captured);
      for (const deposit of outcome.deposits)
        addTo(deposits, ts.isClassLike(routine) ? routine : classOfThis(deposit.store), deposit);
      return outcome.findings;
    }),
  );
  const ties = routines.flatMap((routine) => withinLimits(routine, () => checkListenersAndTimers(project, routine)));
  const ofClasses = routines.filter(ts.isClassLike).flatMap((type) => {
    return withinLimits(type, () => [
      ...checkFields(project, type, deposits.get(type) ?? []),
      ...checkOverrides(project, type),
    ]);
  });
  return [...findings, ...oneTieForEachCause(project, ties), ...ofClasses];
}

/** Several values can meet a fault at one node. The first stands for all, but a move on another path is another cause. */
function distinct(findings: readonly Finding[]): Finding[] {
  const [moves, others] = [new Set<unknown>(), new Set<unknown>()];
  return findings.filter((finding) => {
    const seen = finding.kind === 'use-after-move' ? moves : others;
    const key = 'range' in finding ? finding.range.pos : finding.at;
    return !seen.has(key) && seen.add(key);
  });
}

export function checkFile(
  program: ts.Program,
  file: ts.SourceFile,
  options: Options,
  observe?: Surroundings['observe'],
): Finding[] {
  const project = projectOf(program, options);
  return distinct(
    withinLimits(file, () => [
      ...checkAnnotations(project, file),
      ...checkFunctionValues(project, file),
      ...checkRoutines(project, file, observe),
    ]),
  );
}
