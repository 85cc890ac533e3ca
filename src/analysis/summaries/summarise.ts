// Reads from the trace of a value what a routine does with it, for its callers.
import type { Graph, Place } from '../../flow/graph.js';
import { startsWith } from '../../utils/paths.js';
import type { ts } from '../../utils/typescript.js';
import { carriesDuty, isExceptional, outlives, type Reference, type State } from '../core/state.js';
import type { Output, Summary } from '../core/summary.js';
import type { Trace } from '../core/trace.js';

function fateOf(trace: Trace, returned: readonly State[]): Summary['fate'] {
  const status = returned[0]?.status;
  const isFinal = status === 'released' || status === 'moved' || status === 'consumed';
  if (isFinal && returned.every((state) => state.status === status)) return status;
  const states = trace.ends.map(({ state }) => state);
  if (trace.releases.length || trace.first.handOver || states.some((state) => state.status !== 'held')) return 'handed';
  return states.some(({ doubt }) => doubt) ? 'doubt' : 'kept';
}

function isAt(reference: Reference, { root, path }: Place): boolean {
  return reference.root === root && reference.path.join() === path.join();
}

/** Whether the caller can see a reference. A parameter that has come to own or hold the value is the caller's object. */
function isVisible(reference: Reference): boolean {
  const { root, role } = reference;
  return (
    outlives(reference) ||
    ((root.kind === 'this' || root.kind === 'parameter') && (role === 'owner' || role === 'holder'))
  );
}

function keyOfOutput({ slot, path, role }: Output): string {
  return `${typeof slot === 'object' ? `@${String(slot.pos)}` : String(slot)}.${path.join('.')} ${role}`;
}

function outputsOf(graph: Graph, entry: Place, returned: readonly State[]): Output[] {
  const found = new Map<string, { output: Output; states: Set<State> }>();
  for (const state of returned) {
    for (const reference of state.references) {
      if (reference.ended || !isVisible(reference) || isAt(reference, entry)) continue;
      const { root, path, role, isUncertain, isMutable, since, region } = reference;
      const slot =
        root.kind === 'parameter'
          ? graph.parameters.indexOf(root)
          : root.kind === 'result'
            ? undefined
            : (root.binding ?? root.name);
      const output = { slot, path, role, isUncertain, isMutable, since, isInner: !!region };
      const known = found.get(keyOfOutput(output)) ?? { output, states: new Set() };
      found.set(keyOfOutput(output), known);
      known.states.add(state);
    }
  }
  const isPartial = (states: Set<State>, { slot, role }: Output): boolean =>
    states.size < returned.length && slot === undefined && role === 'self';
  return [...found.values()].map(({ output, states }) =>
    isPartial(states, output) ? { ...output, isUncertain: true } : output,
  );
}

function vacancyOf({ ends }: Trace, returned: readonly State[]): Summary['vacancy'] {
  const vacancy = returned.find((state) => state.vacancy)?.vacancy;
  // What a failure leaves half done matters only if that is all of what the routine was given.
  const any = vacancy ?? ends.find(({ state }) => state.vacancy?.region.length === 0)?.state.vacancy;
  return any && { ...any, isSure: !!vacancy && returned.every((state) => state.vacancy) };
}

function isAssigned({ operations }: Graph, { root, path }: Place): boolean {
  return root.mentions.some((index) => {
    const operation = operations[index];
    return operation?.kind === 'assign' && operation.target.root === root && startsWith(path, operation.target.path);
  });
}

export function summarise(trace: Trace, graph: Graph, entry: Place): Summary {
  const returned = trace.ends.flatMap(({ state, exit }) => (exit && !exit.isThrow ? [state] : []));
  const isLost = ({ status, doubt, overwrite, isInspected, references }: State): boolean =>
    status === 'held' &&
    !!overwrite &&
    !doubt &&
    !isInspected &&
    !references.some((each) => outlives(each) && carriesDuty(each));
  const isAwaitable = (state: State, loan: ts.Node): boolean =>
    state.references.some((each) => each.loan === loan && outlives(each) && !each.isUncertain);
  const isReplaced =
    outlives(entry) && returned.some(({ references }) => !references.some((each) => isAt(each, entry)));
  return {
    ...trace.first,
    fate: fateOf(trace, returned),
    release: trace.releases[0]?.node,
    outputs: outputsOf(graph, entry, returned),
    lingers: returned.some(
      (state) => !isExceptional(state.departure) && state.loans.some((loan) => !isAwaitable(state, loan)),
    ),
    isReplaced,
    isRefilled: isReplaced && isAssigned(graph, entry),
    vacancy: vacancyOf(trace, returned),
    partialFate: (['moved', 'released'] as const).find((each) => returned.some(({ status }) => status === each)),
    uses: trace.uses.size ? [...trace.uses.values()] : undefined,
    writes: trace.writes.size ? [...trace.writes.values()] : undefined,
    loss: returned.find(isLost)?.overwrite,
  };
}

/** Two summaries are the same if they claim the same, whichever nodes they give as witnesses. */
export function areSameSummary(a: Summary, b: Summary): boolean {
  const describe = (summary: Summary): string => {
    const claims = Object.entries(summary).flatMap(([name, value]) => (value ? [name] : []));
    const outputs = summary.outputs.map((each) => `${keyOfOutput(each)}${each.isUncertain ? '?' : ''}`);
    return [summary.fate, summary.writes?.length, summary.uses?.length, ...claims.sort(), ...outputs.sort()].join();
  };
  return describe(a) === describe(b);
}
