// A value with no contract of its own is followed only if the routine does something to it that could
// make a later use wrong: releases it, moves it, lends it, or reorders it while iterating.
import { follows } from '../../contracts/conventions.js';
import {
  inputsOf,
  isBareThis,
  operandAt,
  within,
  type Assign,
  type Graph,
  type Invoke,
  type Operand,
  type Operation,
} from '../../flow/graph.js';
import type { Source } from '../../libraries/model.js';
import { memoizeWeakly, remember } from '../../utils/memo.js';
import { ANY, HERE } from '../../utils/paths.js';
import { isClosure, lastName, unwrap } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Body, Project } from '../core/context.js';
import { addsCount } from './annotated.js';
import { borrowsOf } from './borrows.js';
import { HELPER_DEPTH, isEnder } from './ended-values.js';
import { contentsOf } from './sources.js';

export interface Trigger {
  readonly operand: Operand;
  readonly isAnnotated: boolean;
}

/** For each depth that is left, the parameters and the fields of `this` that a routine may release or move. */
const endedAtDepth = memoizeWeakly<Project, Map<Graph, readonly Operand[]>[]>(() => []);

function isFromCaller({ root, path }: Operand): boolean {
  return root.kind === 'parameter' ? !path.length : root.kind === 'this' && path.length <= 1;
}

function endedIn(body: Body, depth: number): readonly Operand[] {
  return remember((endedAtDepth(body.project)[depth] ??= new Map()), body.graph, ({ operations }) => {
    const mayEnd = (operand: Operand): boolean => isFromCaller(operand) || operand.root.kind === 'temporary';
    const calls = operations.filter((each) => each.kind === 'call').filter((call) => inputsOf(call).some(mayEnd));
    return calls
      .flatMap((call) => triggersOfCall(body, call, depth - 1).map(({ operand }) => operand))
      .filter(isFromCaller);
  });
}

function endedByHelper({ project }: Body, operation: Invoke, depth: number): Trigger[] {
  const { node, args, receiver, target } = operation;
  const isNamedLater = ({ root }: Operand): boolean => (root.mentions.at(-1) ?? 0) > (target.root.mentions[0] ?? 0);
  const isOnThis = !!receiver && isBareThis(receiver);
  const matters =
    depth === HELPER_DEPTH
      ? (isOnThis && isNamedLater(receiver)) ||
        args.some(({ root, path }) => root.kind !== 'temporary' && !path.length && root.mentions.length > 1)
      : depth > 0 && (isOnThis || (ts.isIdentifier(node.expression) && args.some(isFromCaller)));
  const routine =
    matters && !follows('givesPlainData', lastName(node.expression))
      ? project.contracts.callees.of(node).body
      : undefined;
  const named = routine && project.endedBy(routine, depth - 1);
  const mayEnd =
    project.contracts.annotations.exist || named?.hasParameter === true || (isOnThis && !!named?.fields.size);
  const helper = routine && mayEnd ? project.open(routine) : undefined;
  return (helper ? endedIn(helper, depth) : []).flatMap(({ root, path, node: inner }) => {
    const given = operandAt(operation, root.kind === 'this' ? 'this' : (helper?.graph.parameters.indexOf(root) ?? -1));
    return given && (isOnThis || !path.length)
      ? [{ operand: path.length ? within(given, path, inner) : given, isAnnotated: false }]
      : [];
  });
}

function statedTriggers(body: Body, { node, receiver }: Invoke, source: Source, whole: Operand): Trigger[] {
  const { annotations, calls, resources } = body.project.contracts;
  const lendsResult = borrowsOf(body.project, node, source).length > 0;
  return contentsOf(body, whole).flatMap(({ path, operand }) => {
    const { effect, isAnnotation = false } = calls.effectOn(node, source, path) ?? {};
    const isPutInOwned = effect === 'insert' && !!receiver && annotations.ofPlace(receiver.node, [ANY]) === 'Owned';
    const isAnnotated =
      isPutInOwned ||
      (lendsResult && !path.length) ||
      (isAnnotation && (effect === 'move' || effect === 'write' || (effect === 'use' && calls.returnsPromise(node))));
    const isEnded =
      effect === 'move' ||
      effect === 'consume' ||
      effect === 'lock' ||
      (effect === 'release' &&
        (source === 'this' ? !path.length && !isBareThis(operand) : !!resources.at(operand.node)));
    return isAnnotated || isEnded ? [{ operand, isAnnotated }] : [];
  });
}

function triggersOfCall(body: Body, operation: Invoke, depth: number): Trigger[] {
  const { annotations, callees, resources } = body.project.contracts;
  const { node, receiver, args } = operation;
  const name = callees.nameOf(node);
  const triggers = endedByHelper(body, operation, depth);
  const mayRelease = isEnder(body.project, node) || annotations.taggedMethods.has(name);
  if (!mayRelease && !annotations.exist) return triggers;
  // An object that releases itself knows what it may still do.
  const isOther = receiver && !isBareThis(receiver);
  if (mayRelease && isOther && resources.at(receiver.node)?.releases.has(name))
    triggers.push({ operand: receiver, isAnnotated: false });
  if (isOther && addsCount(body.project, node)) triggers.push({ operand: receiver, isAnnotated: true });
  if (receiver) triggers.push(...statedTriggers(body, operation, 'this', receiver));
  return [...triggers, ...args.flatMap((argument) => statedTriggers(body, operation, argument.position, argument))];
}

function triggersOfAssignment(body: Body, { source, target }: Assign): Trigger[] {
  const { annotations } = body.project.contracts;
  if (!annotations.exist || !source || target.root.kind === 'temporary') return [];
  if (target.root.kind === 'result') {
    const isMove = annotations.ofReturn(body.graph.routine).some(({ mode, path }) => mode === 'Owned' && !path.length);
    return isMove ? [{ operand: source, isAnnotated: true }] : [];
  }
  const isRenaming =
    target.root.kind === 'local' &&
    !target.path.length &&
    !source.path.length &&
    annotations.ofPlace(source.node) === 'Owned';
  const contents = source.root.kind === 'temporary' ? contentsOf(body, source) : [{ path: HERE, operand: source }];
  return contents.flatMap(({ path, operand }) => {
    const mode = annotations.ofPlace(target.node, path);
    return isRenaming || (mode && mode !== 'Shared') ? [{ operand, isAnnotated: true }] : [];
  });
}

function nameOf({ root, path }: Operand): string {
  return path.at(-1) ?? root.name;
}

/** The collection that an operation starts to iterate over, with a loop or with a callback. */
function iteratedBy({ graph }: Body, operation: Operation): Operand | undefined {
  if (operation.kind === 'call') {
    const first = operation.node.arguments?.[0];
    return first && isClosure(unwrap(first)) ? operation.receiver : undefined;
  }
  if (operation.kind !== 'iterate') return undefined;
  const { source } = operation;
  const made = graph.operations[source.root.mentions[0] ?? 0];
  return made?.kind === 'call' && made.target.root === source.root && !made.args.length ? made.receiver : source;
}

/** @param reordered the names of the arrays that anything in the file reorders */
export function triggersOf(body: Body, operation: Operation, reordered: ReadonlySet<string | undefined>): Trigger[] {
  if (operation.kind === 'assign') return triggersOfAssignment(body, operation);
  if (operation.kind === 'scope') return [{ operand: operation.source, isAnnotated: false }];
  const triggers = operation.kind === 'call' ? triggersOfCall(body, operation, HELPER_DEPTH) : [];
  const operand = reordered.size ? iteratedBy(body, operation) : undefined;
  if (operand && operand.root.kind !== 'temporary' && reordered.has(nameOf(operand)))
    triggers.push({ operand, isAnnotated: false });
  return triggers;
}
