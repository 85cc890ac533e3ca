// Which calls and literals give the routine a value that has a contract.
import { follows } from '../contracts/conventions.js';
import { handleReleasedBy, type Resource } from '../contracts/resources.js';
import type { Annotation, Mode } from '../contracts/written-types.js';
import { within, type Create, type Invoke } from '../flow/graph.js';
import type { Behaviour, Duty } from '../libraries/model.js';
import { HERE } from '../utils/paths.js';
import { isCall, isClosure, isSuper, keyOfName, outermost, unwrap, type Call } from '../utils/syntax.js';
import { ts } from '../utils/typescript.js';
import type { Project } from './context.js';
import type { Origin, Tenure } from './origin.js';

export const TENURES: Readonly<Record<Mode, Tenure>> = {
  Owned: 'owned',
  Borrowed: 'borrowed',
  BorrowedMut: 'borrowedMut',
  Shared: 'shared',
  Temporary: 'temporary',
};

/** The resource that an annotation wraps. `whole` has the type that the annotation is part of. */
export function resourceUnder(
  { contracts }: Project,
  { path, inner }: Annotation,
  whole: ts.Node,
): Resource | undefined {
  if (!path.length) return contracts.resources.at(whole);
  return inner && contracts.resources.of(contracts.types.written(inner.node));
}

function annotated(project: Project, { node, target, receiver, callee }: Invoke, index: number): Origin[] {
  const { annotations, callees, calls } = project.contracts;
  const all = annotations.ofCallResult(node);
  // What an accessor returns stays with its owner, and so do the owned things inside it.
  const isLookup = follows('looksUp', callees.of(node).name) && !all.some(({ path }) => !path.length);
  const isLent = all.some(({ path, mode }) => !path.length && mode !== 'Owned');
  return all.flatMap((annotation): Origin[] => {
    const { mode, path } = annotation;
    if (path.length && mode === 'Owned' && (isLookup || isLent)) return [];
    const resource = resourceUnder(project, annotation, node);
    const tenure = mode === 'Borrowed' ? 'lent' : mode === 'BorrowedMut' ? 'shared' : TENURES[mode];
    const duty = mode === 'Owned' && resource ? 'always' : undefined;
    const source = mode === 'Temporary' ? (receiver ?? callee) : undefined;
    const isPromised = calls.returnsPromise(node);
    return [{ index, place: within(target, path), tenure, resource, duty, source, isPromised, isAnnotated: true }];
  });
}

/** Whether a call that a callback is given to releases what is acquired inside that callback. */
function isCollected({ contracts: { calls } }: Project, node: ts.Node): boolean {
  return !!ts.findAncestor(node, (each) => {
    if (!isClosure(each)) return false;
    const argument = outermost(each);
    const call = argument.parent;
    return (
      isCall(call) &&
      calls.callbackAt(call, call.arguments?.indexOf(argument as ts.Expression) ?? -1)?.collects === true
    );
  });
}

/** Whether the call is given something that takes care of its result, such as a store or a parent. */
function isGivenOwner({ contracts }: Project, { node, args }: Invoke, isStated: boolean): boolean {
  const { calls, resources, types } = contracts;
  return args.some(({ position, node: argument }) => {
    if (isStated) return calls.effectOn(node, position, HERE)?.effect === 'collect';
    const element = types.elementOf(types.at(argument));
    return (
      resources.at(argument)?.isStore === true ||
      (!!element && !!resources.of(element) && args.some((each) => types.isFunction(each.node)))
    );
  });
}

/** Whether a constructor puts its object in the care of an argument or an outer variable. */
function registersItself(project: Project, call: Call, resource: Resource): boolean {
  const { body } = project.contracts.callees.of(call);
  const entry = { slot: 'this', path: HERE, role: 'self', resource, isAnnotated: false } as const;
  const outputs = body ? project.summaryOf(body, entry).outputs : [];
  return outputs.some(
    ({ slot, role }) => slot !== undefined && slot !== 'this' && (role === 'self' || role === 'owner'),
  );
}

/** With no body in sight, a call gives ownership unless it is accessor-like, fluent or a generic pass-through. */
function guessDuty(project: Project, operation: Invoke, resource: Resource): Origin['duty'] {
  const { callees, calls, resources } = project.contracts;
  const { node, args } = operation;
  const { name } = callees.of(node);
  if (calls.returnsTypeParameter(node) || isGivenOwner(project, operation, false)) return undefined;
  const isProducer = follows('produces', name) && !follows('looksUp', name);
  if (!isProducer && calls.passesThrough(node, 'this')) return undefined;
  // What a store returns for a resource only takes it out again.
  if (follows('stores', name) && args.some((each) => resources.at(each.node))) return undefined;
  const isAccessor = follows('looksUp', name) || (!isProducer && !node.arguments?.length);
  return isAccessor ? 'if-thrown' : resource.duty;
}

function dutyOf(project: Project, operation: Invoke, resource: Resource): Origin['duty'] {
  const { node } = operation;
  const { body, behaviour } = project.contracts.callees.of(node);
  if (behaviour && isGivenOwner(project, operation, true)) return undefined;
  if (behaviour?.returns === 'owned') return resource.duty;
  if (ts.isNewExpression(node)) return registersItself(project, node, resource) ? undefined : resource.duty;
  if (!body) return guessDuty(project, operation, resource);
  const { result } = project.productionOf(body);
  if (result.kind !== 'fresh') return undefined;
  return result.duty === 'always' ? resource.duty : result.duty;
}

/** A call that takes a callback and returns only a way to undo it is a registration. */
function isRegistration({ contracts: { types, calls } }: Project, { node, args }: Invoke, resource: Resource): boolean {
  if (!resource.isToken || resource.isGuard || ts.isNewExpression(node) || calls.returnsPromise(node)) return false;
  return args.some((each) => types.isFunction(each.node));
}

function resourceFrom(
  { contracts }: Project,
  call: Call,
  behaviour: Behaviour | undefined,
): { resource: Resource; path: string[] } | undefined {
  const { calls, resources, types } = contracts;
  if (behaviour?.releasedBy)
    return { resource: handleReleasedBy(behaviour.releasedBy, behaviour.duty ?? 'always'), path: [] };
  const type = behaviour?.returns === 'owned' ? types.at(call) : calls.resultTypeOf(call);
  const resource = type && resources.of(type);
  if (resource) return { resource, path: [] };
  const members = behaviour?.returns === 'owned' ? types.tupleAt(call).map((each) => resources.of(each)) : [];
  const member = members.find((each) => each);
  return member && { resource: member, path: [String(members.indexOf(member))] };
}

export function originsOfCall(project: Project, operation: Invoke, index: number): Origin[] {
  const { node, target, receiver } = operation;
  if (isSuper(unwrap(node.expression))) return [];
  const { annotations, callees, calls } = project.contracts;
  if (annotations.ofCallResult(node).length) return annotated(project, operation, index);
  const { behaviour } = callees.of(node);
  const returns = behaviour?.returns;
  if (returns === 'temporary')
    return [{ index, place: target, tenure: 'temporary', source: receiver, isPromised: calls.returnsPromise(node) }];
  if (returns === 'shared' || returns === 'borrowed')
    return [{ index, place: target, tenure: returns === 'shared' ? returns : 'lent' }];
  const found = returns === undefined || returns === 'owned' ? resourceFrom(project, node, behaviour) : undefined;
  const usual = found && dutyOf(project, operation, found.resource);
  if (!found || !usual || isCollected(project, node)) return [];
  const { resource, path } = found;
  const isToken = usual === 'always' && !behaviour && isRegistration(project, operation, resource);
  const duty: Duty | 'if-thrown' = behaviour?.duty ?? (isToken ? 'in-owner' : usual);
  const tenure = duty === 'if-thrown' ? 'unknown' : 'owned';
  return [{ index, place: within(target, path), tenure, resource, duty, isPromised: calls.returnsPromise(node) }];
}

/** An object literal with a dispose method. It is usually a way to undo something. */
export function originsOfLiteral({ contracts }: Project, { node, target }: Create, index: number): Origin[] {
  const mayDispose = ({ name }: ts.ObjectLiteralElementLike): boolean =>
    !!name && (ts.isComputedPropertyName(name) || follows('disposes', keyOfName(name)));
  const resource =
    ts.isObjectLiteralExpression(node) && node.properties.some(mayDispose) ? contracts.resources.at(node) : undefined;
  return resource ? [{ index, place: target, tenure: 'owned', resource, duty: resource.duty }] : [];
}
