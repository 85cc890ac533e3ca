// Learns from a routine's body whether it returns something fresh, and what it lends to callbacks.
import { follows } from '../contracts/conventions.js';
import type { Operation } from '../flow/graph.js';
import { ANY, HERE } from '../utils/paths.js';
import { descendants, isAccess, isAssignment, lastName } from '../utils/syntax.js';
import { ts } from '../utils/typescript.js';
import type { Body, Production } from './context.js';
import type { Origin } from './origin.js';
import { acquisitionsOf } from './origins.js';
import { sourcesOf } from './sources.js';
import { carriesDuty, outlives, type Reference, type State } from './state.js';
import type { Trace } from './trace.js';

export const NO_PRODUCTION: Production = { result: { kind: 'other' }, lendings: [] };

function isResult({ root, path, role }: Reference): boolean {
  return root.kind === 'result' && !path.length && role === 'self';
}

function returning({ ends }: Trace): State[] {
  return ends.flatMap(({ state, exit }) => (exit && !exit.isThrow && state.references.some(isResult) ? [state] : []));
}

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

function resultOf(body: Body, traced: readonly (readonly [Origin, Trace])[]): Production['result'] {
  const origins = traced.map(([origin]) => origin);
  const returned = traced.flatMap(([origin, trace]) => returning(trace).map((state) => ({ origin, state })));
  const [first] = returned;
  if (!first) return { kind: 'other' };
  const keepers = returned.flatMap(({ state }) => keepersIn(state));
  const isReused =
    returnsExisting(body, origins) || keepers.some(({ path, root }) => !path.length && root.kind === 'outer');
  if (keepers.length) {
    const isCached = isReused && keepers.every((each) => each.role === 'self' && isPermanent(each, body.graph.routine));
    return { kind: isCached ? 'cached' : 'other' };
  }
  const { duty } = first.origin;
  const isFresh =
    !isReused && returned.every(({ state, origin }) => state.status === 'held' && origin.tenure === 'owned');
  return isFresh && duty && duty !== 'if-thrown' ? { kind: 'fresh', duty } : { kind: 'other' };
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

export function produce(body: Body, follow: (origin: Origin) => Trace): Production {
  const traced = acquisitionsOf(body, true).flatMap((origin) =>
    origin.duty ? [[origin, follow(origin)] as const] : [],
  );
  return {
    result: resultOf(body, traced),
    lendings: traced.flatMap(([origin, trace]) => lendingsIn(body, origin, trace)),
  };
}

export function areSameProduction(a: Production, b: Production): boolean {
  const describe = ({ result, lendings }: Production): string =>
    JSON.stringify([result, lendings.map(({ parameter, position, waits }) => [parameter, position, waits])]);
  return describe(a) === describe(b);
}
