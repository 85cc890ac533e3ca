// Finds every value that is worth following through a routine.
import { placeKey } from '../../flow/facts.js';
import { inputsOf, type Operand, type Operation } from '../../flow/graph.js';
import {
  argumentAround,
  isThisParameter,
  parametersOf,
  resultsOf,
  signatureOf,
  type Routine,
} from '../../utils/functions.js';
import { HERE } from '../../utils/paths.js';
import { isAsync, isCall, receiverOf } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Body, Project } from '../core/context.js';
import type { Origin, Tenure } from '../core/origin.js';
import { originsOfCall, originsOfElement, originsOfLiteral } from './acquisitions.js';
import {
  annotatedElement,
  annotatedParameter,
  annotatedProperties,
  annotatedRead,
  gatheredElements,
  otherInputs,
  ownedCollections,
} from './annotated.js';
import { collectedOrigins } from './collected.js';
import { isChainedToOwned, isResultSettled } from './relevance.js';
import { isEmpty, isLookedUp, sourcesOf, type Appearance } from './sources.js';
import type { Trigger } from './triggers.js';

/** A cheap test that a routine calls one of its parameters with an argument at `slot`. */
function callsBack({ lowering }: Project, routine: Routine, parameter: number, slot: number): boolean {
  const { parameters, operations } = lowering.graphOf(routine);
  const callback = parameters[parameter];
  return !!callback?.mentions.some((at) => {
    const operation = operations[at];
    return (
      operation?.kind === 'call' &&
      operation.callee?.root === callback &&
      operation.args.some(({ position }) => position === slot)
    );
  });
}

function returnsNothing(routine: Routine): boolean {
  const code = signatureOf(routine);
  return !!code && !isAsync(code) && !resultsOf(code).length;
}

/** What a model or the callee's body says that a callback's parameter is given. */
function lentOrigin({ project, graph }: Body, place: Operand, slot: number): Origin | undefined {
  const { annotations, calls, callees, resources, models } = project.contracts;
  const around = argumentAround(graph.routine);
  if (!around) return undefined;
  const { call, position, property } = around;
  const callback = calls.callbackAt(call, position, property);
  const stated = callback?.parameters?.[slot];
  if (stated === 'managed' && callback?.endsByPromise && returnsNothing(graph.routine)) return undefined;
  if (stated === 'borrowed') return { index: 0, place, tenure: 'borrowed', lender: { call, waits: true } };
  if (stated === 'managed')
    return { index: 0, place, tenure: 'borrowedMut', mayRelease: true, lender: { call, waits: true } };
  if (stated === 'owned') {
    const resource = resources.at(place.node);
    const { behaviour } = callees.of(call);
    const authority = behaviour && models.authorityOf(behaviour);
    return { index: 0, place, tenure: 'owned', resource, duty: resource?.duty, authority };
  }
  // The caller hands the value to a `then` callback that releases it, so only the callback can see a path that does not.
  if (stated === 'receiver' && isChainedToOwned(project, call)) {
    const resource = resources.at(place.node);
    return resource && { index: 0, place, tenure: 'owned', resource, duty: 'when-released' };
  }
  const promise = stated === 'receiver' ? receiverOf(call) : undefined;
  if (
    promise &&
    isCall(promise) &&
    annotations.ofCallResult(promise).some(({ mode, path }) => mode === 'Owned' && !path.length)
  ) {
    const resource = resources.at(place.node);
    const { fate } = project.summaryOf(graph.routine, { slot, path: HERE, role: 'self', resource, isAnnotated: true });
    return resource && fate !== 'kept'
      ? { index: 0, place, tenure: 'owned', resource, duty: 'always', isAnnotated: true }
      : undefined;
  }
  const { body } = callees.of(call);
  if (!body || property !== undefined || !callsBack(project, body, position, slot)) return undefined;
  const lending = project
    .productionOf(body)
    .lendings.find((each) => each.parameter === position && each.position === slot);
  return (
    lending && {
      index: 0,
      place,
      tenure: 'borrowedMut',
      resource: lending.resource,
      lender: { call, waits: lending.waits },
    }
  );
}

function parameterOrigins(body: Body): Origin[] {
  const { graph, project } = body;
  const { annotations, callees } = project.contracts;
  const signature = signatureOf(graph.routine);
  const [self, first] = [graph.variables.get('this'), signature?.parameters[0]];
  const origins =
    annotations.exist && self && first && isThisParameter(first) ? annotatedParameter(project, first, self) : [];
  parametersOf(signature).forEach((parameter, slot) => {
    const root = graph.parameters[slot];
    if (!root) return;
    const lent = lentOrigin(body, { root, path: HERE, node: parameter.name }, slot);
    const annotated = annotations.exist ? annotatedParameter(project, parameter, root) : [];
    if (!annotated.length && lent) origins.push(lent);
    const call = annotated.length ? argumentAround(graph.routine)?.call : undefined;
    // The body of the callee tells whether it waits for the callback, which an annotation does not.
    const lender = lent?.lender ?? (call && !callees.of(call).behaviour ? { call, waits: true } : undefined);
    origins.push(...annotated.map((origin) => (origin.tenure === 'owned' ? origin : { ...origin, lender })));
  });
  return origins;
}

/** Properties whose every read gives a temporary, or another owned value. */
function readOrigins({ project }: Body, operation: Operation, index: number): Origin[] {
  const { annotations, models } = project.contracts;
  const source = operation.kind === 'assign' ? operation.source : undefined;
  return (operation.kind === 'call' ? inputsOf(operation) : source ? [source] : []).flatMap((place): Origin[] => {
    const { root, path, node } = place;
    if (!path.length) return [];
    const given = annotatedRead(project, place, index);
    if (given.length) return given;
    const isAnnotated =
      annotations.mayBeTemporary && ts.isPropertyAccessExpression(node) && annotations.ofPlace(node) === 'Temporary';
    if (!isAnnotated && models.resultOfRead(node, path.at(-1)) !== 'temporary') return [];
    return [
      { index, place, tenure: 'temporary', isRead: true, isAnnotated, source: { root, path: path.slice(0, -1) } },
    ];
  });
}

/** The values that the routine acquires. Those that it returns at once matter only to its callers. */
export function acquisitionsOf({ project, graph }: Body, needsReturned: boolean): Origin[] {
  const { exist } = project.contracts.annotations;
  return graph.operations.flatMap((operation, index) => {
    const gathered = gatheredElements(project, operation, index);
    if (gathered.length) return gathered;
    if (operation.kind === 'create') return originsOfLiteral(project, operation, index);
    if (operation.kind === 'advance') {
      const stated = annotatedElement(project, operation, index);
      return stated.length ? stated : originsOfElement(project, operation, index);
    }
    const matters = operation.kind === 'call' && (exist || !isResultSettled(project, operation.node, needsReturned));
    return matters ? originsOfCall(project, operation, index) : [];
  });
}

function tenureAt({ project, graph }: Body, { index, place }: Appearance): Tenure {
  const { annotations, callees } = project.contracts;
  const operation = graph.operations[index];
  if (operation?.kind === 'call' && place === operation.target) {
    const { body } = callees.of(operation.node);
    return body && ts.isCallExpression(operation.node) && project.productionOf(body).isCached ? 'kept' : 'unknown';
  }
  const declared = place.root.kind === 'temporary' && !place.path.length ? undefined : annotations.ofPlace(place.node);
  if (declared === 'Shared' || declared === 'Borrowed') return declared === 'Shared' ? 'shared' : 'lent';
  return declared === 'Owned' && !place.path.length && place.root.kind !== 'outer' ? 'owned' : 'unknown';
}

export function originsOf(body: Body, triggers: readonly Trigger[]): Origin[] {
  const { resources, declared, models } = body.project.contracts;
  // Of two for one place, the later counts.
  const stated = new Set([
    ...otherInputs(body),
    ...annotatedProperties(body),
    ...parameterOrigins(body),
    ...acquisitionsOf(body, false),
    ...body.graph.operations.flatMap((operation, index) => readOrigins(body, operation, index)),
    ...body.graph.operations.flatMap((each, index) =>
      each.kind === 'call' ? collectedOrigins(body, each, index) : [],
    ),
  ]);
  const keyOf = ({ index, place }: Appearance): string => `${String(index)} ${placeKey(place)}`;
  const origins = new Map([...stated].map((origin) => [keyOf(origin), origin]));
  for (const { operand, isAnnotated } of triggers) {
    for (const source of sourcesOf(body, operand)) {
      const before = origins.get(keyOf(source));
      if ((before && (stated.has(before) || !isAnnotated)) || isEmpty(body, source)) continue;
      // Each read of such a getter is followed by itself.
      if (annotatedRead(body.project, source.place, source.index).length) continue;
      const type = declared.typeAt(operand.node);
      // A string that is given where bytes would be moved is only copied.
      if (type.flags & ts.TypeFlags.Any || (!isAnnotated && type.getSymbol()?.name === 'String')) continue;
      const resource = resources.of(type);
      const usableAfter = models.ofType(type).flatMap((model) => model.usableAfter ?? []);
      const isKept = isLookedUp(body, source);
      const tenure = isKept ? 'kept' : tenureAt(body, source);
      origins.set(keyOf(source), {
        ...source,
        tenure,
        mayRelease: isKept,
        resource,
        usableAfter,
        isAnnotated: isAnnotated || tenure === 'lent' || tenure === 'owned',
      });
    }
  }
  const containers = new Map(ownedCollections(body).map((origin) => [keyOf(origin), origin]));
  return [
    ...origins.values(),
    ...[...containers].flatMap(([key, each]) => (origins.get(key)?.isAnnotated ? [] : each)),
  ];
}
