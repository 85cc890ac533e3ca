// Finds every value that is worth following through a routine.
import { placeKey } from '../flow/facts.js';
import { inputsOf, type Operand, type Operation, type Variable } from '../flow/graph.js';
import { isThisParameter, parametersOf, signatureOf } from '../utils/functions.js';
import { HERE, isElementKey } from '../utils/paths.js';
import { isCall, isClosure, outermost, type Call } from '../utils/syntax.js';
import { ts } from '../utils/typescript.js';
import { originsOfCall, originsOfLiteral, resourceUnder, TENURES } from './acquisitions.js';
import type { Body } from './context.js';
import type { Origin, Tenure } from './origin.js';
import { sourcesOf, type Source } from './sources.js';
import type { Trigger } from './triggers.js';

/** The call that a routine is written as an argument of. */
function callAround(routine: ts.Node): { call: Call; position: number } | undefined {
  const argument = isClosure(routine) ? outermost(routine) : undefined;
  const call = argument?.parent;
  const position = call && isCall(call) ? (call.arguments?.indexOf(argument as ts.Expression) ?? -1) : -1;
  return position < 0 ? undefined : { call: call as Call, position };
}

/** What a model or the callee's body says that a callback's parameter is given. */
function lentOrigin({ project, graph }: Body, place: Operand, slot: number): Origin | undefined {
  const { calls, callees, resources } = project.contracts;
  const around = callAround(graph.routine);
  if (!around) return undefined;
  const { call, position } = around;
  const stated = calls.callbackAt(call, position)?.parameters?.[slot];
  if (stated === 'borrowed') return { index: 0, place, tenure: 'borrowed', lender: { call, waits: true } };
  if (stated === 'owned') {
    const resource = resources.at(place.node);
    return { index: 0, place, tenure: 'owned', resource, duty: resource?.duty };
  }
  const { body } = callees.of(call);
  const callback = body && project.lowering.graphOf(body).parameters[position];
  const isCalledWithValue = (at: number): boolean => {
    const operation = body && project.lowering.graphOf(body).operations[at];
    return (
      operation?.kind === 'call' &&
      operation.callee?.root === callback &&
      operation.args.some((each) => each.position === slot)
    );
  };
  if (!body || !callback?.mentions.some(isCalledWithValue)) return undefined;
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

function annotatedOrigins({ project, graph }: Body, parameter: ts.ParameterDeclaration, root: Variable): Origin[] {
  const all = project.contracts.annotations.ofParameter(parameter);
  const call = callAround(graph.routine)?.call;
  const whole = all.find(({ path }) => !path.length)?.mode;
  return all.flatMap((annotation): Origin[] => {
    const { mode, path } = annotation;
    // The elements of a collection are the callee's only if the collection is.
    const isGiven = whole === 'Owned' || (!whole && (!!parameter.dotDotDotToken || !path.some(isElementKey)));
    if (path.length && mode === 'Owned' && !isGiven) return [];
    const resource = resourceUnder(project, annotation, parameter.name);
    const duty = mode === 'Owned' && resource && root.kind !== 'this' ? 'always' : undefined;
    const isCallback = call && !project.contracts.callees.of(call).behaviour;
    const lender = isCallback && mode !== 'Owned' ? { call, waits: true } : undefined;
    const isPromised = project.contracts.types.isPromise(project.contracts.types.at(parameter.name));
    return [
      {
        index: 0,
        place: { root, path, node: parameter.name },
        tenure: TENURES[mode],
        resource,
        duty,
        lender,
        isPromised,
        isAnnotated: true,
      },
    ];
  });
}

function parameterOrigins(body: Body): Origin[] {
  const { graph, project } = body;
  const signature = signatureOf(graph.routine);
  const self = graph.variables.get('this');
  const first = signature?.parameters[0];
  const { exist } = project.contracts.annotations;
  const origins = exist && self && first && isThisParameter(first) ? annotatedOrigins(body, first, self) : [];
  parametersOf(signature).forEach((parameter, slot) => {
    const root = graph.parameters[slot];
    if (!root) return;
    const annotated = exist ? annotatedOrigins(body, parameter, root) : [];
    const lent = lentOrigin(body, { root, path: HERE, node: parameter.name }, slot);
    // The body of the callee tells whether it waits for the callback, which an annotation does not.
    const merged = annotated.map((each) => (each.lender && lent?.lender ? { ...each, lender: lent.lender } : each));
    origins.push(...(merged.length || !lent ? merged : [lent]));
  });
  return origins;
}

/** Properties whose every read gives a temporary. */
function readOrigins({ project }: Body, operation: Operation, index: number): Origin[] {
  const { annotations, models } = project.contracts;
  const operands =
    operation.kind === 'call'
      ? inputsOf(operation)
      : operation.kind === 'assign' && operation.source
        ? [operation.source]
        : [];
  return operands.flatMap((place): Origin[] => {
    if (!ts.isPropertyAccessExpression(place.node) || place.node.name.text !== place.path.at(-1)) return [];
    const isAnnotated = annotations.areTyped && annotations.ofPlace(place.node) === 'Temporary';
    if (!isAnnotated && models.resultOfRead(place.node) !== 'temporary') return [];
    return [
      {
        index,
        place,
        tenure: 'temporary',
        isRead: true,
        isAnnotated,
        source: { root: place.root, path: place.path.slice(0, -1) },
      },
    ];
  });
}

const TESTS = new Set([
  ts.SyntaxKind.IfStatement,
  ts.SyntaxKind.WhileStatement,
  ts.SyntaxKind.PrefixUnaryExpression,
  ts.SyntaxKind.VoidExpression,
  ts.SyntaxKind.ThrowStatement,
  ts.SyntaxKind.TemplateSpan,
  ts.SyntaxKind.SpreadElement,
  ts.SyntaxKind.SpreadAssignment,
]);

/** Whether the place of a call shows that its result is tested or given away, so that its type need not be asked. */
function isResultSettled(call: Call, isReturnSettled: boolean): boolean {
  const { parent } = outermost(call);
  return TESTS.has(parent.kind) || (isReturnSettled && (ts.isReturnStatement(parent) || ts.isArrowFunction(parent)));
}

/** The values that the routine acquires. Those that it returns at once matter only to its callers. */
export function acquisitionsOf({ project, graph }: Body, needsReturned: boolean): Origin[] {
  const skipsReturned = !needsReturned && !project.contracts.annotations.exist;
  return graph.operations.flatMap((operation, index) => {
    if (operation.kind === 'create') return originsOfLiteral(project, operation, index);
    return operation.kind === 'call' && !isResultSettled(operation.node, skipsReturned)
      ? originsOfCall(project, operation, index)
      : [];
  });
}

function tenureAt({ project, graph }: Body, { index, place }: Source): Tenure {
  const { annotations, callees } = project.contracts;
  const operation = graph.operations[index];
  if (operation?.kind === 'call' && place === operation.target) {
    const { body } = callees.of(operation.node);
    const isCached = body && ts.isCallExpression(operation.node) && project.productionOf(body).result.kind === 'cached';
    return isCached ? 'shared' : 'unknown';
  }
  const declared = place.root.kind === 'temporary' && !place.path.length ? undefined : annotations.ofPlace(place.node);
  if (declared === 'Shared' || declared === 'Borrowed') return declared === 'Shared' ? 'shared' : 'lent';
  return declared === 'Owned' && !place.path.length && place.root.kind !== 'outer' ? 'owned' : 'unknown';
}

export function originsOf(body: Body, triggers: readonly Trigger[]): Origin[] {
  const { resources, types, models } = body.project.contracts;
  const known = [
    ...parameterOrigins(body),
    ...acquisitionsOf(body, false),
    ...body.graph.operations.flatMap((operation, index) => readOrigins(body, operation, index)),
  ];
  const keyOf = ({ index, place }: Source): string => `${String(index)} ${placeKey(place)}`;
  const stated = new Set(known);
  const origins = new Map(known.map((origin) => [keyOf(origin), origin]));
  for (const { operand, isAnnotated } of triggers) {
    if (types.isAny(operand.node)) continue;
    for (const source of sourcesOf(body, operand)) {
      const before = origins.get(keyOf(source));
      if (before && (stated.has(before) || !isAnnotated)) continue;
      const resource = resources.at(operand.node);
      const usableAfter = models.ofType(types.at(operand.node)).flatMap((model) => model.usableAfter ?? []);
      const tenure = tenureAt(body, source);
      const isDeclared = tenure === 'lent' || tenure === 'owned';
      origins.set(keyOf(source), { ...source, tenure, resource, usableAfter, isAnnotated: isAnnotated || isDeclared });
    }
  }
  return [...origins.values()];
}
