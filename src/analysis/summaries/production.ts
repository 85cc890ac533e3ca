// Learns from a routine's body whether it returns something fresh, and what it lends to callbacks.
import { follows } from '../../contracts/conventions.js';
import type { Operation } from '../../flow/graph.js';
import { ANY, HERE } from '../../utils/paths.js';
import { descendants, isAccess, isAssignment, isAsync, lastName } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Body, Production, Traced } from '../core/context.js';
import type { Origin } from '../core/origin.js';
import { carriesDuty, outlives, type Reference, type State } from '../core/state.js';
import type { Trace } from '../core/trace.js';
import { acquisitionsOf } from '../origins/find-origins.js';
import { sourcesOf } from '../origins/sources.js';

export const NO_PRODUCTION: Production = { fresh: [], isCached: false, lendings: [] };

function keepersIn({ references }: State): Reference[] {
  return references.filter((each) => each.root.kind !== 'result' && outlives(each) && carriesDuty(each));
}

/** Whether a routine may return something that it has only looked up. */
function returnsExisting(body: Body, origins: readonly Origin[]): boolean {
  const { graph, project } = body;
  return sourcesOf(body, { root: graph.result, path: HERE, node: graph.routine }).some(({ index, place }) => {
    const operation = graph.operations[index];
    if (operation?.kind === 'enter') return place.path.length > 0 && place.root.kind !== 'outer';
    if (operation?.kind !== 'call' || origins.some((origin) => origin.index === index)) return false;
    return project.contracts.callees.of(operation.node).behaviour?.returns === 'element';
  });
}

/** Whether nothing in the file takes an entry out of a cache or asks whether one is still alive. */
function isPermanent({ root, path }: Reference, routine: ts.Node): boolean {
  const name = path.at(-2) ?? (path.at(-1) === ANY ? root.name : (path.at(-1) ?? root.name));
  const file = routine.getSourceFile();
  const isEviction = (node: ts.Node): node is ts.Node => {
    if (ts.isDeleteExpression(node)) return isAccess(node.expression) && lastName(node.expression.expression) === name;
    if (isAssignment(node)) return lastName(node.left) === name && (node.pos < routine.pos || node.end > routine.end);
    if (!ts.isPropertyAccessExpression(node) || lastName(node.expression) !== name) return false;
    return follows('evicts', node.name.text);
  };
  const asksState = descendants(routine, ts.isPropertyAccessExpression).some((each) =>
    follows('showsState', each.name.text),
  );
  return !asksState && !descendants(file, isEviction).length;
}

/** Each way in which an acquired resource is returned. */
function returnsIn(traced: readonly Traced[]) {
  return traced.flatMap(({ origin, trace: { ends } }) =>
    ends.flatMap(({ state, exit }) => {
      const results =
        exit?.isThrow === false
          ? state.references.filter((each) => each.root.kind === 'result' && carriesDuty(each))
          : [];
      const self = results.find(({ role }) => role === 'self');
      // A result that comes with its own way to release it leaves the caller a choice.
      const isPlain = !self?.path.length || (results.length === 1 && !state.isWrapped);
      return self ? [{ origin, state, path: self.path, isPlain }] : [];
    }),
  );
}

function resultOf(body: Body, traced: readonly Traced[]): Pick<Production, 'fresh' | 'isCached'> {
  const all = returnsIn(traced);
  const whole = all.filter(({ path }) => !path.length);
  const returned = whole.length ? whole : all;
  if (!returned.length) return NO_PRODUCTION;
  const keepers = returned.flatMap(({ state }) => keepersIn(state));
  const isReused =
    returnsExisting(
      body,
      traced.map(({ origin }) => origin),
    ) || keepers.some(({ path, root }) => !path.length && root.kind === 'outer');
  if (keepers.length) {
    return {
      fresh: [],
      isCached:
        whole.length > 0 &&
        isReused &&
        keepers.every((each) => each.role === 'self' && isPermanent(each, body.graph.routine)),
    };
  }
  if (
    isReused ||
    !returned.every(({ state, origin, isPlain }) => isPlain && state.status === 'held' && origin.tenure === 'owned')
  )
    return NO_PRODUCTION;
  const isLate = isAsync(body.graph.routine);
  const products = returned.flatMap(({ path, state, origin: { resource, duty, isAnnotated } }) =>
    resource && duty ? [{ path, resource, duty, isAnnotated, isPromised: isLate || state.isPromised }] : [],
  );
  return {
    fresh: [...new Map(products.toReversed().map((each) => [each.path.join(), each])).values()],
    isCached: false,
  };
}

/** The parameter that a wrapper such as `timed(callback)` calls, and whose result it returns and does not keep. */
function passedOnBy(body: Body, follow: (origin: Origin) => Trace): number | undefined {
  const { result, routine, operations, parameters } = body.graph;
  const positions = sourcesOf(body, { root: result, path: HERE, node: routine }).map(({ index, place }) => {
    const operation = operations[index];
    const position = operation?.kind === 'call' && operation.callee ? parameters.indexOf(operation.callee.root) : -1;
    if (position < 0) return undefined;
    const { ends } = follow({ index, place, tenure: 'unknown', role: 'self' });
    return ends.every(({ state }) => state.status === 'held' && !state.doubt && !keepersIn(state).length)
      ? position
      : undefined;
  });
  return positions.every((each) => each === positions[0]) ? positions[0] : undefined;
}

function lendingsIn({ graph }: Body, { resource }: Origin, { lendings, ends }: Trace): Production['lendings'] {
  const returned = ends.filter(({ exit }) => exit && !exit.isThrow);
  if (!returned.length || !returned.every(({ state }) => state.status === 'released')) return [];
  return lendings.map(({ call, parameter, position }) => {
    const isAwaitedLater = (each: Operation): boolean =>
      each.kind === 'await' && each.node.end >= call.end && !isReleasedBy(each, returned);
    return { parameter, position, resource, waits: graph.operations.some(isAwaitedLater) };
  });
}

/** Whether an `await` is that of the release itself. */
function isReleasedBy({ node }: Operation, ends: Trace['ends']): boolean {
  return ends.some(({ state: { cause } }) => cause && node.pos <= cause.pos && cause.end <= node.end);
}

export function traceAcquisitions(body: Body, follow: (origin: Origin) => Trace): Traced[] {
  return acquisitionsOf(body, true).flatMap((origin) => (origin.duty ? [{ origin, trace: follow(origin) }] : []));
}

export function produce(body: Body, follow: (origin: Origin) => Trace): Production {
  const traced = traceAcquisitions(body, follow);
  const { fresh, isCached } = resultOf(body, traced);
  return {
    fresh,
    isCached,
    returnsResultOf: passedOnBy(body, follow),
    lendings: traced.flatMap(({ origin, trace }) => lendingsIn(body, origin, trace)),
  };
}

export function areSameProduction(a: Production, b: Production): boolean {
  const describe = (production: Production): string =>
    JSON.stringify(production, (key, value: unknown) => (key === 'resource' ? undefined : value));
  return describe(a) === describe(b);
}
