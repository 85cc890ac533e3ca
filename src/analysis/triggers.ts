// A value with no contract of its own is followed only if the routine does something to it that could
// make a later use wrong: releases it, moves it, lends it, or reorders it while iterating.
import { isReleaseName } from '../contracts/conventions.js';
import { inputsOf, type Argument, type Assign, type Invoke, type Operand, type Operation } from '../flow/graph.js';
import { parametersOf, signatureOf, type Routine } from '../utils/functions.js';
import { remember } from '../utils/memo.js';
import { ANY } from '../utils/paths.js';
import { isClosure, lastName, unwrap } from '../utils/syntax.js';
import { ts } from '../utils/typescript.js';
import type { Body, Project } from './context.js';
import { contentsOf } from './sources.js';

export interface Trigger {
  readonly operand: Operand;
  readonly isAnnotated: boolean;
}

/** How many calls deep a release or move of an argument is looked for. A value with an origin has no such limit. */
const HELPER_DEPTH = 2;

const endedParameters = Array.from({ length: HELPER_DEPTH + 1 }, () => new WeakMap<object, ReadonlySet<number>>());

/** The parameters that a helper may release or move. */
function parametersEndedBy(project: Project, routine: Routine, depth: number): ReadonlySet<number> {
  if (!parametersOf(signatureOf(routine)).length) return new Set();
  const graph = project.lowering.graphOf(routine);
  return remember(endedParameters[depth] ?? new WeakMap(), graph, () => {
    const body = project.open(routine);
    const calls = graph.operations.filter((each) => each.kind === 'call');
    const mayReachParameter = ({ root }: Operand): boolean => root.kind === 'parameter' || root.kind === 'temporary';
    const ended = calls.flatMap((call) =>
      inputsOf(call).some(mayReachParameter) ? triggersOfCall(body, call, depth - 1) : [],
    );
    return new Set(ended.map(({ operand }) => graph.parameters.indexOf(operand.root)));
  });
}

function endedByHelper({ project }: Body, { node, args, target }: Invoke, depth: number): Trigger[] {
  const index = target.root.mentions[0] ?? 0;
  const isOutermost = depth === HELPER_DEPTH;
  const matters = ({ root, path }: Argument): boolean =>
    isOutermost
      ? !path.length && root.kind !== 'temporary' && (root.mentions.at(-1) ?? 0) > index
      : root.kind === 'parameter' && !path.length;
  const candidates = depth > 0 && (isOutermost || ts.isIdentifier(node.expression)) ? args.filter(matters) : [];
  const body = candidates.length ? project.contracts.callees.of(node).body : undefined;
  const ended = body && parametersEndedBy(project, body, depth);
  return candidates.filter(({ position }) => ended?.has(position)).map((operand) => ({ operand, isAnnotated: false }));
}

function triggersOfCall(body: Body, operation: Invoke, depth: number): Trigger[] {
  const { annotations, callees, calls, models, resources } = body.project.contracts;
  const { node, receiver, args } = operation;
  const name = callees.nameOf(node);
  const isSuspect = isReleaseName(name) || models.index.enders.has(name);
  const triggers = endedByHelper(body, operation, depth);
  if (!isSuspect && !annotations.exist) return triggers;
  if (
    receiver &&
    (receiver.root.kind !== 'this' || receiver.path.length) &&
    resources.at(receiver.node)?.releases.has(name)
  ) {
    triggers.push({ operand: receiver, isAnnotated: false });
  }
  const lendsResult = annotations.ofCallResult(node).some(({ mode }) => mode === 'Borrowed' || mode === 'BorrowedMut');
  for (const [source, whole] of [
    ...(receiver ? [['this', receiver] as const] : []),
    ...args.map((each) => [each.position, each] as const),
  ]) {
    for (const { path, operand } of contentsOf(body, whole)) {
      const { effect, isAnnotation = false } = calls.effectOn(node, source, path) ?? {};
      const isPutInOwned = effect === 'insert' && !!receiver && annotations.ofPlace(receiver.node, [ANY]) === 'Owned';
      const isAnnotated =
        isPutInOwned || (lendsResult && !path.length) || (isAnnotation && (effect === 'move' || effect === 'write'));
      const isEnded =
        effect === 'move' || effect === 'consume' || (effect === 'release' && !!resources.at(operand.node));
      if (isAnnotated || isEnded) triggers.push({ operand, isAnnotated });
    }
  }
  return triggers;
}

function triggersOfAssignment({ project, graph }: Body, { source, target }: Assign): Trigger[] {
  const { annotations } = project.contracts;
  if (!annotations.exist || !source || target.root.kind === 'temporary') return [];
  const signature = target.root.kind === 'result' ? signatureOf(graph.routine) : undefined;
  const isMove =
    signature && annotations.ofResult(signature).some(({ mode, path }) => mode === 'Owned' && !path.length);
  const mode = target.root.kind === 'result' ? undefined : annotations.ofPlace(target.node);
  const isRenaming =
    target.root.kind === 'local' &&
    !target.path.length &&
    !source.path.length &&
    annotations.ofPlace(source.node) === 'Owned';
  return isMove === true || isRenaming || (mode && mode !== 'Shared') ? [{ operand: source, isAnnotated: true }] : [];
}

/** The name of the array that an operation reorders, if it may. */
export function reorderedBy({ contracts }: Project, operation: Operation): string | undefined {
  if (operation.kind === 'assign') {
    const { root, path } = operation.target;
    return path.at(-1) === 'length' ? (path.at(-2) ?? root.name) : undefined;
  }
  const isReorder =
    operation.kind === 'call' && contracts.models.index.reorderers.has(lastName(operation.node.expression) ?? '');
  return isReorder && operation.receiver ? nameOf(operation.receiver) : undefined;
}

function nameOf({ root, path }: Operand): string {
  return path.at(-1) ?? root.name;
}

/** @param reordered the names of the arrays that anything in the file reorders */
export function triggersOf(body: Body, operation: Operation, reordered: ReadonlySet<string>): Trigger[] {
  const ifReordered = (operand: Operand | undefined): Trigger[] =>
    operand && operand.root.kind !== 'temporary' && reordered.has(nameOf(operand))
      ? [{ operand, isAnnotated: false }]
      : [];
  switch (operation.kind) {
    case 'call': {
      const first = operation.node.arguments?.[0];
      return [
        ...triggersOfCall(body, operation, HELPER_DEPTH),
        ...(first && isClosure(unwrap(first)) ? ifReordered(operation.receiver) : []),
      ];
    }
    case 'assign':
      return triggersOfAssignment(body, operation);
    case 'scope':
      return [{ operand: operation.source, isAnnotated: false }];
    case 'iterate':
      return ifReordered(operation.source);
    default:
      return [];
  }
}
