// The effects and components of frameworks, as their models describe them.
import { follows } from '../../contracts/conventions.js';
import type { OwnerRole } from '../../libraries/model.js';
import { hasBody, resultsOf, routineAround, type Routine } from '../../utils/functions.js';
import { memoize, memoizeWeakly } from '../../utils/memo.js';
import {
  callsIn,
  contains,
  destinationAt,
  isAsync,
  isCall,
  isClosure,
  keyOfName,
  lastName,
  outermost,
  unwrap,
  type Call,
} from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Project } from '../core/context.js';
import { mayListen } from './registrations.js';
import { streamRoleOf } from './streams.js';

export interface EffectSite {
  readonly call: Call;
  readonly callback: ts.FunctionLikeDeclaration;
  readonly returnsCleanup: boolean;
}

export function ownerRoleOf({ contracts: { models, callees } }: Project, call: Call): OwnerRole | undefined {
  const name = lastName(call.expression) ?? '';
  return models.index.owners.has(name) || follows('mayBeEffect', name) ? callees.of(call).behaviour?.owner : undefined;
}

function effectAt(project: Project, call: Call): EffectSite | undefined {
  const callback =
    ownerRoleOf(project, call) === 'effect' ? call.arguments?.map(unwrap).findLast(isClosure) : undefined;
  // An asynchronous callback returns a promise, which no framework calls.
  return (
    callback && {
      call,
      callback,
      returnsCleanup: !!project.contracts.callees.of(call).behaviour?.returnsCleanup && !isAsync(callback),
    }
  );
}

/** The innermost effect whose callback has a node in it. */
export function effectAround(project: Project, node: ts.Node): EffectSite | undefined {
  for (let inner = node; !ts.isSourceFile(inner); inner = inner.parent) {
    const effect = isCall(inner.parent) && isClosure(inner) ? effectAt(project, inner.parent) : undefined;
    if (effect?.callback === inner) return effect;
  }
  return undefined;
}

/** Whether a file's top level runs for each instance. A Vue script that exports its options runs once. */
function isComponentScript({ fileName, statements }: ts.SourceFile): boolean {
  return fileName.endsWith('.svelte') || (fileName.endsWith('.vue') && !statements.some(ts.isExportAssignment));
}

const callsHooks = memoizeWeakly((project: Project) => {
  const isHookCall = (call: Call): boolean => ['effect', 'cleanup', 'state'].includes(ownerRoleOf(project, call) ?? '');
  return memoize((routine: Routine) => project.lowering.outlineOf(routine).calls.some(isHookCall));
});

function isComponent(project: Project, node: ts.Node): boolean {
  if (ts.isObjectLiteralExpression(node))
    return isCall(node.parent) && ownerRoleOf(project, node.parent) === 'component';
  if (ts.isSourceFile(node) && isComponentScript(node)) return true;
  const mayCallHooks = ts.isSourceFile(node)
    ? node.fileName.endsWith('.vue')
    : hasBody(node) && !(ts.isClassElement(node) && ts.isClassLike(node.parent));
  return mayCallHooks && callsHooks(project)(node as Routine) && effectAround(project, node)?.callback !== node;
}

/** The function, script or object of options that sets up the component or the custom hook that a node is in. */
export function componentAround(project: Project, node: ts.Node): ts.Node | undefined {
  return ts.findAncestor(node, (each) => (ts.isClassLike(each) ? 'quit' : isComponent(project, each)));
}

function cleanupsOfEffect(project: Project, { callback, returnsCleanup }: EffectSite): ts.Node[] {
  const isGivenHook = ({ expression }: Call): boolean =>
    ts.isIdentifier(expression) && project.lowering.resolve(expression)?.parent.parent === callback;
  return [...(returnsCleanup ? resultsOf(callback) : []), ...callsIn(callback).filter(isGivenHook)];
}

/** Whether a component's set-up gives a function to a hook that has no model, and that may run it as a cleanup. */
function mayBeOwnHook(project: Project, call: Call, scope: ts.Node): boolean {
  if (!ts.isExpressionStatement(call.parent) || routineAround(call) !== scope || mayListen(project, call)) return false;
  const { behaviour, body } = project.contracts.callees.of(call);
  return !behaviour && !!call.arguments?.length && !(body && contains(scope, body));
}

/** Whether a function ties what it starts to the component that calls it. */
export function endsWithCaller(project: Project, routine: Routine): boolean {
  const ties = (call: Call): boolean =>
    ['effect', 'cleanup'].includes(ownerRoleOf(project, call) ?? '') || streamRoleOf(project, call) === 'ends';
  return callsIn(routine).some(ties);
}

/** The expressions that give the framework something to run when a component, or one of its effects, ends. */
export function cleanupsIn(project: Project, scope: ts.Node): readonly ts.Node[] {
  return cleanupsOf(project)(scope);
}

const cleanupsOf = memoizeWeakly((project: Project) => memoize((scope: ts.Node) => findCleanups(project, scope)));

function findCleanups(project: Project, scope: ts.Node): ts.Node[] {
  const hooks =
    ts.isObjectLiteralExpression(scope) && isCall(scope.parent)
      ? project.contracts.callees.of(scope.parent).behaviour?.teardown
      : undefined;
  const options = ts.isObjectLiteralExpression(scope)
    ? scope.properties.filter(({ name }) => name && hooks?.includes(keyOfName(name)))
    : [];
  const given = callsIn(scope).flatMap((call) => {
    const effect = effectAt(project, call);
    if (effect) return cleanupsOfEffect(project, effect);
    return ownerRoleOf(project, call) === 'cleanup' || mayBeOwnHook(project, call, scope) ? [call] : [];
  });
  return [...options, ...given];
}

/** Whether nobody gets what a function returns: it is run for its own sake, or by a framework that wants no cleanup from it. */
export function isResultIgnored(project: Project, routine: Routine): boolean {
  const effect = effectAround(project, routine);
  if (!effect) return false;
  if (effect.callback === routine) return !effect.returnsCleanup;
  const call = outermost(routine).parent;
  return (
    isAsync(routine) &&
    !ts.findAncestor(routine, (each) => (each === effect.callback ? 'quit' : ts.isReturnStatement(each))) &&
    isCall(call) &&
    !destinationAt(call) &&
    !isCall(outermost(call).parent)
  );
}
