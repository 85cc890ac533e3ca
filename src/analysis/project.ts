// The analysis of one program. Everything is cached by the program, so an edit never leaves a stale answer.
import { createContracts, type Contracts } from '../contracts/contracts.js';
import { follows } from '../contracts/conventions.js';
import type { Resource } from '../contracts/resource.js';
import type { Options } from '../contracts/settings.js';
import type { Semantics } from '../flow/edges.js';
import type { Graph } from '../flow/graph.js';
import { createLowering } from '../flow/lower-routine.js';
import { Mentions } from '../flow/mentions.js';
import { Solver } from '../flow/solver.js';
import { Budget, isExhaustion } from '../utils/budget.js';
import { Cell, Fixpoint } from '../utils/fixpoint.js';
import type { Routine } from '../utils/functions.js';
import { memoize, memoizeWeakly, remember } from '../utils/memo.js';
import type { ts } from '../utils/typescript.js';
import type { Body, Ended, Production, Project, Traced } from './core/context.js';
import { areSameHold, type Hold } from './core/hold.js';
import type { Origin } from './core/origin.js';
import { NO_EFFECT, OPEN, UNKNOWN_EFFECT, type Entry, type Summary } from './core/summary.js';
import { deriveHold } from './origins/derived-holds.js';
import { endedBy } from './origins/ended-values.js';
import { decideHold } from './origins/holds.js';
import { mayBeLast } from './origins/relevance.js';
import { areSameProduction, NO_PRODUCTION, produce, traceAcquisitions } from './summaries/production.js';
import { createReach } from './summaries/reach.js';
import { areSameSummary, summarise } from './summaries/summarise.js';
import { track } from './transfer/track.js';

/** The most steps that checking one function, or answering one question about it, may take. */
export const WORK_LIMIT = 1_000_000;

/** What a callee does with a value that has no contract is worth less work: without an answer, it is taken to own that. */
const GUESS_LIMIT = 50_000;

function semanticsOf({ callees, calls, types, failures }: Contracts, isStrict: boolean): Semantics {
  return {
    mayThrow: (call) => isStrict || failures.throwsPlainly(call),
    endingOf(call) {
      if (!mayBeLast(call)) return 'returns';
      if (callees.of(call).behaviour?.exits) return 'halts';
      if (!calls.neverReturns(call)) return 'returns';
      // No path has a value of type `never` to give to an exhaustiveness check.
      return call.arguments?.some((each) => types.isNever(each)) ? 'halts' : 'throws';
    },
    isExhaustive: types.isExhaustive,
    isAlwaysTruthy: (node) => types.isAlwaysObject(node),
    changesByItself: (name) => follows('changesByItself', name),
  };
}

function variableOf({ parameters, variables }: Graph, { slot }: Entry) {
  return typeof slot === 'number' ? parameters[slot] : variables.get(slot);
}

class ProgramAnalysis implements Project {
  readonly contracts: Contracts;
  readonly lowering = createLowering();
  readonly isStrict: boolean;
  readonly root: string;
  readonly #semantics: Semantics;
  readonly #reaches = createReach(this.lowering);
  readonly #fixpoint = new Fixpoint(isExhaustion);
  readonly #summaries = new Map<Routine, Map<Resource | undefined, Map<string, Cell<Summary>>>>();

  constructor(program: ts.Program, options: Options) {
    this.contracts = createContracts(program, options);
    this.isStrict = options.isStrict;
    this.root = options.root;
    this.#semantics = semanticsOf(this.contracts, options.isStrict);
  }

  open(routine: Routine): Body {
    const graph = this.lowering.graphOf(routine);
    let solver: Solver | undefined;
    return {
      project: this,
      graph,
      mentions: new Mentions(graph),
      solver: () => (solver ??= new Solver(graph, this.#semantics, new Budget(WORK_LIMIT))),
    };
  }

  summaryOf(routine: Routine, entry: Entry): Summary {
    if (entry.slot === 'this' && entry.path[0] && !this.#reaches(routine, entry.path[0])) return NO_EFFECT;
    const root = variableOf(this.lowering.graphOf(routine), entry);
    if (!root?.mentions.length) return NO_EFFECT;
    const { path, role, resource, isAnnotated } = entry;
    const byResource = remember(
      this.#summaries,
      routine,
      () => new Map<Resource | undefined, Map<string, Cell<Summary>>>(),
    );
    const cells = remember(byResource, resource, () => new Map<string, Cell<Summary>>());
    const compute = (): Summary => {
      const body = this.#shared(routine);
      const place = { root, path, node: typeof root.binding === 'object' ? root.binding : routine };
      const trace = track(
        body,
        { index: 0, place, tenure: 'unknown', role, resource, isAnnotated },
        new Budget(isAnnotated ? WORK_LIMIT : GUESS_LIMIT),
      );
      return summarise(trace, body.graph, place);
    };
    const question = { initial: OPEN, fallback: UNKNOWN_EFFECT, equals: areSameSummary, compute };
    return this.#fixpoint.read(remember(cells, [root.id, role, isAnnotated, ...path].join(), () => new Cell(question)));
  }

  productionOf(routine: Routine): Production {
    return this.#fixpoint.read(this.#production(routine));
  }

  readonly acquiredIn = memoize((routine: Routine): readonly Traced[] => {
    const body = this.open(routine);
    return traceAcquisitions(body, (origin) => track(body, origin));
  });

  holdOf(origin: Origin): Hold | undefined {
    const { node, path } = origin.place;
    return this.#askHold(node, path.join(), () => decideHold(this, origin));
  }

  holdOfClass(classes: readonly ts.ClassLikeDeclaration[]): Hold | undefined {
    return classes[0] && this.#askHold(classes[0], 'instance', () => deriveHold(this, classes));
  }

  /** Holds rest on final summaries, and on each other, so they settle in a fixpoint of their own. */
  readonly #holdsFixpoint = new Fixpoint(isExhaustion);
  readonly #holdsAt = memoize<ts.Node, Map<string, Cell<Hold | undefined>>>(() => new Map());

  #askHold(node: ts.Node, key: string, compute: () => Hold | undefined): Hold | undefined {
    const question = { initial: undefined, fallback: undefined, equals: areSameHold, compute };
    return this.#holdsFixpoint.read(remember(this.#holdsAt(node), key, () => new Cell(question)));
  }

  endedBy(routine: Routine, depth: number): Ended {
    return (this.#endings(routine)[depth] ??= endedBy(this, routine, depth));
  }

  readonly #endings = memoize<Routine, Ended[]>(() => []);

  /** One body serves every question about a routine. */
  readonly #shared = memoize((routine: Routine) => this.open(routine));

  readonly #production = memoize((routine: Routine) => {
    const compute = (): Production => {
      const body = this.open(routine);
      return produce(body, (origin) => track(body, origin));
    };
    return new Cell({ initial: NO_PRODUCTION, fallback: NO_PRODUCTION, equals: areSameProduction, compute });
  });
}

const projectsOf = memoizeWeakly((program: ts.Program) =>
  memoize((options: Options) => new ProgramAnalysis(program, options)),
);

export function projectOf(program: ts.Program, options: Options): Project {
  return projectsOf(program)(options);
}
