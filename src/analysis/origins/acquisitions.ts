// Which calls and literals give the routine a resource, by the word of a model, a body or a convention.
import { destinationOf } from '../../contracts/calls.js';
import { ASYNC_DISPOSE, DISPOSE, follows } from '../../contracts/conventions.js';
import { handleReleasedBy, releasedOnlyBy, UNDO, type Resource } from '../../contracts/resource.js';
import { within, type Advance, type Create, type Invoke } from '../../flow/graph.js';
import type { Behaviour } from '../../libraries/model.js';
import { hasBody, implementationOf, resultsOf } from '../../utils/functions.js';
import { ANY, HERE, type Path } from '../../utils/paths.js';
import {
  fieldOf,
  isCall,
  isClosure,
  isSuper,
  outermost,
  receiverOf,
  unwrap,
  variableOf,
  type Call,
} from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Product, Project } from '../core/context.js';
import type { Origin } from '../core/origin.js';
import { annotatedResult } from './annotated.js';
import { isCollected, isInOpenScope } from './collected.js';
import { mayAcquire, mayDispose } from './relevance.js';
import { endsByOperator, isEndless } from './streams.js';
import { releaseOfElement, testifiedResult } from './testimony.js';
import { destructuredCleanupOf, givesUndo } from './undo-functions.js';

/** Whether the call is given something that takes care of its result, such as a store or a parent. */
function isGivenOwner({ contracts: { calls, resources, types } }: Project, { node, args }: Invoke): boolean {
  const given = args.flatMap(({ position }) => calls.parameterTypeAt(node, position) ?? []);
  const takesCallback = given.some((type) => types.isCallable(type));
  return given.flatMap(types.settled).some((type) => {
    const element = takesCallback ? types.elementOf(type) : undefined;
    return (!!element && !!resources.of(element)) || resources.of(type)?.isStore === true;
  });
}

/** Whether a constructor puts its object in the care of an argument or an outer variable. */
function registersItself(project: Project, call: Call, resource: Resource): boolean {
  const { body } = project.contracts.callees.of(call);
  const entry = { slot: 'this', path: HERE, role: 'self', resource, isAnnotated: false } as const;
  const summary =
    body && project.lowering.outlineOf(body).members.has(ANY) ? project.summaryOf(body, entry) : undefined;
  if (summary?.handOver && isCall(summary.handOver) && receiverOf(summary.handOver)) return true;
  return !!summary?.outputs.some(
    ({ slot, role, path }) =>
      slot !== undefined && (slot !== 'this' || path.includes(ANY)) && (role === 'self' || role === 'owner'),
  );
}

/** With no body in sight, a call gives ownership unless it is accessor-like, fluent or a generic pass-through. */
function guessDuty(project: Project, operation: Invoke, resource: Resource): Product['duty'] | undefined {
  const { callees, calls, resources } = project.contracts;
  const { node, args, receiver } = operation;
  const { name } = callees.of(node);
  if (calls.returnsTypeParameter(node) || isGivenOwner(project, operation)) return undefined;
  const isProducer = follows('produces', name) && !follows('looksUp', name);
  if (!isProducer && calls.passesThrough(node, 'this')) return undefined;
  // What a store returns for a resource only takes it out again, and what an object adds to itself is its own.
  if (follows('stores', name) && ((receiver && !resource.isToken) || args.some((each) => resources.at(each.node))))
    return undefined;
  const isNoun = !isProducer && (!node.arguments?.length || calls.mayFindNothing(node));
  if (follows('looksUp', name) || isNoun) return 'if-thrown';
  if (!resource.authority && !resource.isToken && calls.isKeptByReceiver(node)) return 'when-released';
  // In libraries that predate `using`, most objects have `dispose()`, and a method that does not say it makes one returns its own.
  const isScopable = resource.releases.has(DISPOSE) || resource.releases.has(ASYNC_DISPOSE);
  return receiver && !isProducer && !resource.isToken && !resource.authority && !isScopable
    ? 'when-released'
    : resource.duty;
}

function isListener(argument: ts.Node): boolean {
  return isClosure(argument) || (ts.isObjectLiteralExpression(argument) && argument.properties.some(implementationOf));
}

/** A call that returns only a way to undo it, and takes a callback or adds to its receiver, is a registration. */
function isRegistration(
  { contracts }: Project,
  { node, args, receiver }: Invoke,
  { isToken, isGuard }: Resource,
): boolean {
  const { types, calls, callees } = contracts;
  if (!isToken || isGuard || ts.isNewExpression(node)) return false;
  const { name } = callees.of(node);
  if (receiver && follows('stores', name)) return true;
  // A promised token is more often a lock, whose callback only tells of progress.
  if (calls.returnsPromise(node)) return false;
  if (receiver && follows('listens', name) && args.length > 0) return true;
  return args.some((each) => isListener(each.node)) || args.some((each) => types.isFunction(each.node));
}

function modelledProducts({ contracts }: Project, call: Call, behaviour: Behaviour): Product[] {
  const { resources, types, models } = contracts;
  const { releasedBy, release } = behaviour;
  const whole = releasedBy
    ? handleReleasedBy(releasedBy, behaviour, models.authorityOf(behaviour))
    : resources.at(call);
  if (whole) return [{ path: HERE, resource: release ? releasedOnlyBy(whole, release) : whole, duty: whole.duty }];
  return types.tupleAt(call).flatMap((type, index) => {
    const resource = resources.of(type);
    return resource ? [{ path: [String(index)], resource, duty: resource.duty }] : [];
  });
}

/** What a callback makes, where the callee returns the callback's result. */
function callbackProducts(project: Project, { node }: Invoke): Product[] {
  const { callees, calls } = project.contracts;
  return (node.arguments ?? ([] as ts.Expression[])).map(unwrap).flatMap((argument, position) => {
    if (!isClosure(argument)) return [];
    const { body } = callees.of(node);
    const callback = calls.callbackAt(node, position);
    const modelled = callback && destinationOf(callback);
    const mayPassOn = modelled ?? (body && callees.of(node).declaration?.typeParameters);
    const products = mayPassOn && mayAcquire(project, argument, true) ? project.productionOf(argument).fresh : [];
    const isPassedOn = products.length > 0 && !!body && project.productionOf(body).returnsResultOf === position;
    const to: Path | undefined = modelled ?? (isPassedOn ? HERE : undefined);
    return to ? products.map((product) => ({ ...product, path: [...to, ...product.path], maker: argument })) : [];
  });
}

function testifiedProducts(project: Project, operation: Invoke): Product[] {
  const { node } = operation;
  if (givesUndo(project, node)) return [{ path: HERE, resource: UNDO, duty: 'in-owner' }];
  const cleanup = destructuredCleanupOf(project, node);
  if (cleanup)
    return [
      {
        path: [cleanup.key],
        resource: UNDO,
        duty: 'when-released',
        testimony: { evidence: 'testified', witness: cleanup.witness },
      },
    ];
  const testified = testifiedResult(project, node);
  if (!testified) return [];
  const { resource, testimony } = testified;
  const isFresh = ts.isNewExpression(node) || !!project.contracts.callees.of(node).body;
  const guessed = isFresh ? 'always' : guessDuty(project, operation, resource);
  if (!guessed || (ts.isNewExpression(node) && registersItself(project, node, resource))) return [];
  if (guessed === 'if-thrown' && ![...resource.releases.keys()].some((name) => follows('givesBack', name))) return [];
  const duty = guessed === 'always' && testimony.evidence === 'testified' ? 'when-released' : guessed;
  return [{ path: HERE, resource, duty, testimony }];
}

/** What takes over a resource by an annotation is bound by that. */
function wrapsOwned({ contracts: { annotations, resources } }: Project, { node, args }: Invoke): boolean {
  return args.some((each) => annotations.ofArgument(node, each.position, HERE) === 'Owned' && resources.at(each.node));
}

/** Whether one of the bodies that a call may run, as a method of a union has several, returns a field of its object. */
function keepsItsResult({ contracts }: Project, call: Call): boolean {
  const { declaration } = contracts.callees.of(call);
  return !!declaration && hasBody(declaration) && resultsOf(declaration).some((each) => fieldOf(each) !== undefined);
}

function inferredProducts(project: Project, operation: Invoke): readonly Product[] {
  const { callees, calls, resources } = project.contracts;
  const { node } = operation;
  const { body } = callees.of(node);
  const type = calls.resultTypeOf(node);
  const resource = type && resources.of(type);
  const maker = ts.isNewExpression(node) ? undefined : body;
  if (!resource) {
    const inside = maker && type && resources.mayBeInside(type) ? project.productionOf(maker).fresh : undefined;
    const products = inside?.map((each) => ({ ...each, maker })) ?? (type ? callbackProducts(project, operation) : []);
    return products.length ? products : testifiedProducts(project, operation);
  }
  const whole = (duty: Product['duty'] | undefined, isAnnotated?: boolean): Product[] =>
    duty ? [{ path: HERE, resource, duty, maker, isAnnotated }] : [];
  if (ts.isNewExpression(node))
    return whole(registersItself(project, node, resource) ? undefined : resource.duty, wrapsOwned(project, operation));
  if (!maker) return whole(keepsItsResult(project, node) ? undefined : guessDuty(project, operation, resource));
  const { duty, isAnnotated } = project.productionOf(maker).fresh.find(({ path }) => !path.length) ?? {};
  return whole(duty === 'always' && !isAnnotated ? resource.duty : duty, isAnnotated);
}

function isCastAway(call: Call): boolean {
  const value = outermost(call);
  return ts.isAsExpression(value) && value.type.kind === ts.SyntaxKind.AnyKeyword;
}

export function originsOfCall(project: Project, operation: Invoke, index: number): Origin[] {
  const { node, target, receiver, args } = operation;
  if (isSuper(unwrap(node.expression))) return [];
  const { annotations, callees, calls, models } = project.contracts;
  if (annotations.ofCallResult(node).length) return annotatedResult(project, operation, index);
  const { behaviour } = callees.of(node);
  const returns = behaviour?.returns;
  if (returns === 'temporary')
    return [{ index, place: target, tenure: returns, source: receiver, isPromised: calls.returnsPromise(node) }];
  if (returns === 'shared' || returns === 'borrowed')
    return [{ index, place: target, tenure: returns === 'shared' ? returns : 'lent' }];
  let products: readonly Product[];
  if (behaviour && returns === 'owned') products = modelledProducts(project, node, behaviour);
  else
    products =
      returns && !behaviour.callbacks ? [] : (returns ? callbackProducts : inferredProducts)(project, operation);
  if (!products.length || isCollected(project, node) || isCastAway(node) || endsByOperator(project, node)) return [];
  if (products.every(({ duty }) => duty === 'when-managed') && isInOpenScope(project, node)) return [];
  const authority = behaviour && returns === 'owned' ? models.authorityOf(behaviour) : undefined;
  const collector = args.find(({ position }) => calls.effectOn(node, position, HERE)?.effect === 'collect');
  if (collector) {
    const isField = collector.root.kind === 'this' && collector.path.length === 1;
    const common = { index, place: target, collector, authority, tenure: 'owned', duty: 'when-released' } as const;
    return isField ? products.map(({ resource }) => ({ ...common, resource })) : [];
  }
  return products.map(({ path, resource, duty: usual, isPromised, maker, testimony, isAnnotated }) => {
    const isToken = usual === 'always' && !behaviour && !path.length && isRegistration(project, operation, resource);
    const duty =
      behaviour?.duty ?? (isToken || (usual === 'when-released' && isEndless(project, node)) ? 'in-owner' : usual);
    return {
      index,
      place: within(target, path),
      tenure: duty === 'if-thrown' ? 'unknown' : 'owned',
      resource,
      duty,
      authority,
      maker,
      testimony,
      isAnnotated,
      isPromised: isPromised === true || calls.returnsPromise(node),
    };
  });
}

/** An object literal with a dispose method of its own. It is usually a way to undo something. */
export function originsOfLiteral({ contracts }: Project, { node, target }: Create, index: number): Origin[] {
  const resource = ts.isObjectLiteralExpression(node) && mayDispose(node) ? contracts.resources.at(node) : undefined;
  return resource ? [{ index, place: target, tenure: 'owned', resource, duty: resource.duty }] : [];
}

/** An iterator makes each element for the loop alone. A loop that releases its element shows that it must. */
export function originsOfElement(project: Project, { node, target }: Advance, index: number): Origin[] {
  const { resources, types } = project.contracts;
  const variable = variableOf(node);
  const release = releaseOfElement(project, node);
  if (!release) return [];
  const resource = resources.at(variable) ?? resources.testifiedBy(types.at(variable), release.name);
  const testimony = { evidence: 'testified', witness: release.call } as const;
  return resource
    ? [{ index, place: within(target, HERE, variable), tenure: 'owned', resource, duty: 'when-released', testimony }]
    : [];
}
