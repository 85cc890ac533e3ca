// The values that annotations and tags give a contract: results, parameters and the elements of iterators.
import { isWrittenIn } from '../../contracts/annotations.js';
import { follows } from '../../contracts/conventions.js';
import type { Resource } from '../../contracts/resource.js';
import type { Annotation, Mode } from '../../contracts/written-types.js';
import { placeKey } from '../../flow/facts.js';
import {
  operandAt,
  operandsOf,
  within,
  type Advance,
  type Invoke,
  type Operand,
  type Operation,
  type Variable,
} from '../../flow/graph.js';
import { classOfThis, parametersOf, signatureOf } from '../../utils/functions.js';
import { ANY, HERE, isElementKey } from '../../utils/paths.js';
import {
  isAccess,
  isCall,
  keyOfAccess,
  outermost,
  receiverOf,
  rootOf,
  unwrap,
  variableOf,
  type Call,
} from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Body, Project } from '../core/context.js';
import type { Origin, Tenure } from '../core/origin.js';
import { sourcesOf } from './sources.js';

const AS_PARAMETER: Readonly<Record<Mode, Tenure>> = {
  Owned: 'owned',
  Borrowed: 'borrowed',
  BorrowedMut: 'borrowedMut',
  Shared: 'shared',
  Temporary: 'temporary',
};

/** A borrowed result may be kept for as long as its lender lives. */
const AS_RESULT: Readonly<Record<Mode, Tenure>> = { ...AS_PARAMETER, Borrowed: 'lent', BorrowedMut: 'kept' };

/** The resource that an annotation wraps. `whole` has the type that the annotation is part of. */
export function resourceUnder(
  { contracts }: Project,
  { path, inner }: Annotation,
  whole: ts.Node,
): Resource | undefined {
  if (!path.length) return contracts.resources.at(whole);
  return inner && contracts.resources.of(contracts.types.written(inner.node));
}

function termsOf(
  project: Project,
  annotation: Annotation,
  whole: ts.Node,
): Pick<Origin, 'resource' | 'duty' | 'isAnnotated' | 'inside'> {
  const resource = resourceUnder(project, annotation, whole);
  return {
    resource,
    duty: annotation.mode === 'Owned' && resource ? 'always' : undefined,
    isAnnotated: true,
    inside: annotation.path,
  };
}

/** Whether a call adds a duty to release its receiver. If its `Owned` result is used, that has the duty. */
export function addsCount({ contracts: { annotations, calls, callees, resources } }: Project, call: Call): boolean {
  const receiver = annotations.exist ? receiverOf(call) : undefined;
  if (!receiver) return false;
  const name = callees.nameOf(call);
  const isTagged = annotations.taggedMethods.has(name) && !!resources.at(receiver)?.retains?.includes(name);
  if (!annotations.ofCallResult(call).some(({ mode, path }) => mode === 'Owned' && !path.length)) return isTagged;
  const isDropped = ts.isExpressionStatement(outermost(call).parent);
  return (
    isDropped && (isTagged || (calls.returnsItself(call) && annotations.ofArgument(call, 'this', HERE) !== 'Owned'))
  );
}

/** Whether the owned things inside a result stay with their owner, as they do in what an accessor returns. */
function onlyShows(project: Project, call: Call, annotation: Annotation): boolean {
  const { name, declaration, body } = project.contracts.callees.of(call);
  if (!follows('looksUp', name) && !follows('visits', name)) return false;
  return !declaration || !isWrittenIn(declaration, annotation) || (!!body && !project.productionOf(body).fresh.length);
}

export function annotatedResult(project: Project, { node, target, receiver, callee }: Invoke, index: number): Origin[] {
  const { annotations, calls, types } = project.contracts;
  const all = addsCount(project, node) ? [] : annotations.ofCallResult(node);
  const whole = all.find(({ path }) => !path.length)?.mode;

  return all.flatMap((annotation): Origin[] => {
    const { mode, path } = annotation;
    const isShown = mode === 'Owned' && !whole && onlyShows(project, node, annotation);
    if (isShown || (path[0] === ANY && types.isIterator(node))) return [];
    const source = mode === 'Temporary' ? (receiver ?? callee) : undefined;
    const place = within(target, path);
    return [
      {
        index,
        place,
        tenure: AS_RESULT[mode],
        source,
        isPromised: calls.returnsPromise(node),
        ...termsOf(project, annotation, node),
      },
    ];
  });
}

/** The iterator of a built-in collection only shows what that holds. */
function showsCollection(project: Project, iterator: ts.Expression): boolean {
  const { callees, types } = project.contracts;
  const call = unwrap(iterator);
  const receiver = isCall(call) && callees.of(call).behaviour ? receiverOf(call) : undefined;
  return !!receiver && (!types.isIterator(receiver) || showsCollection(project, receiver));
}

/** An iterator makes each element only when the loop asks for it. */
export function annotatedElement(project: Project, { node, target, source }: Advance, index: number): Origin[] {
  const { annotations, types } = project.contracts;
  const mode = annotations.areTyped ? annotations.ofPlace(node.expression, [ANY]) : undefined;
  if (!mode || !types.isIterator(node.expression) || (mode === 'Owned' && showsCollection(project, node.expression)))
    return [];
  const variable = variableOf(node);
  const terms = termsOf(project, { mode, path: HERE, inner: undefined }, variable);
  return [{ index, place: within(target, HERE, variable), tenure: AS_RESULT[mode], source, ...terms }];
}

/** The iterator that an operation runs to its end, and the place where it puts all the elements. */
function gatheringAt({ contracts }: Project, operation: Operation): [ts.Node, Operand] | undefined {
  if (operation.kind === 'assign')
    return operation.form === 'spread' && operation.source?.path.at(-1) === ANY
      ? [operation.source.node, operation.target]
      : undefined;
  if (operation.kind !== 'call') return undefined;
  const { returns, callbacks } = contracts.callees.of(operation.node).behaviour ?? {};
  const source = typeof returns === 'object' && 'elementsOf' in returns ? returns.elementsOf[0] : undefined;
  const isMapped = Object.keys(callbacks ?? {}).some((position) => operation.node.arguments?.[Number(position)]);
  const iterator =
    source === undefined || isMapped || contracts.types.isIterator(operation.node)
      ? undefined
      : operandAt(operation, source);
  return iterator && [iterator.node, within(operation.target, [ANY])];
}

export function gatheredElements(project: Project, operation: Operation, index: number): Origin[] {
  const { annotations, calls, types, written, places } = project.contracts;
  const [iterator, place] = (annotations.areTyped ? gatheringAt(project, operation) : undefined) ?? [];
  if (!iterator || !place || !types.isIterator(iterator)) return [];
  const element = written.annotationsIn(places.typeOf(iterator)).find(({ path }) => path.join() === ANY);
  // The iterator of a collection only shows what that holds.
  const isShown = isCall(iterator) && !!project.contracts.callees.of(iterator).behaviour;
  if (!element || isShown) return [];
  const isPromised = operation.kind === 'call' && calls.returnsPromise(operation.node);
  const terms = { ...termsOf(project, element, iterator), isGathered: true, isPromised };
  return [{ index, place: { ...place, node: iterator }, tenure: AS_RESULT[element.mode], ...terms }];
}

/** A getter that is declared to give `Owned` gives another on each read. */
export function annotatedRead(project: Project, place: Operand, index: number): Origin[] {
  const { annotations, places } = project.contracts;
  const getter = annotations.areTyped ? places.declarationOf(place.node) : undefined;
  const whole =
    getter && ts.isGetAccessor(getter) ? annotations.ofResult(getter).find(({ path }) => !path.length) : undefined;
  return whole?.mode === 'Owned'
    ? [{ index, place, tenure: 'owned', isRead: true, ...termsOf(project, whole, place.node) }]
    : [];
}

/** Each property on the way to an operand. */
export function propertiesOn({ root, path, node }: Operand): (Operand & { node: ts.PropertyAccessExpression })[] {
  if (!path.length || !isAccess(node) || keyOfAccess(node) !== path.at(-1)) return [];
  const outer = propertiesOn({ root, path: path.slice(0, -1), node: unwrap(node.expression) });
  return ts.isPropertyAccessExpression(node) ? [...outer, { root, path, node }] : outer;
}

/** What the properties that a routine names are declared to borrow or to share. */
export function annotatedProperties(body: Body): Origin[] {
  const { project, graph } = body;
  const { annotations } = project.contracts;
  const all = annotations.areTyped ? graph.operations.flatMap(operandsOf).flatMap(propertiesOn) : [];
  return [...new Map(all.map((each) => [placeKey(each), each])).values()].flatMap((property) => {
    const type = property.root.kind === 'this' ? classOfThis(property.node) : undefined;
    // A view has its borrows only for as long as its lenders allow.
    const tenures = type && annotations.isView(type) ? AS_PARAMETER : AS_RESULT;
    const stated = annotations.inProperty(property.node).filter(({ mode }) => mode !== 'Owned' && mode !== 'Temporary');
    const sources = stated.length ? sourcesOf(body, property) : [];
    const inPlace = sources.filter(({ place }) => place.path.at(-1) === property.path.at(-1));
    return inPlace.flatMap(({ index, place }) =>
      stated.map((annotation) => ({
        index,
        place: within(place, annotation.path, property.node),
        tenure: tenures[annotation.mode],
        ...termsOf(project, annotation, property.node),
      })),
    );
  });
}

/** The variables and properties that are declared as collections of `Owned` elements. */
export function ownedCollections(body: Body): Origin[] {
  const { annotations, types } = body.project.contracts;
  const operands = annotations.areTyped ? body.graph.operations.flatMap(operandsOf) : [];
  const named = operands.flatMap((each) =>
    ts.isIdentifier(each.node) && !each.path.length ? each : propertiesOn(each),
  );
  return [...new Map(named.map((each) => [placeKey(each), each])).values()]
    .filter(({ node }) => annotations.ofPlace(node, [ANY]) === 'Owned' && types.elementOf(types.at(node)))
    .flatMap((place) => sourcesOf(body, place))
    .map((source) => ({ ...source, tenure: 'unknown', isAnnotated: true, isContainer: true }));
}

/** Where a result names its lenders, all else that the routine is given must stay out of it. */
export function otherInputs({ project, graph }: Body): Origin[] {
  const { annotations, types } = project.contracts;
  if (!annotations.ofReturn(graph.routine).some(({ lenders }) => lenders)) return [];
  const objects = graph.parameters.filter(({ binding }) => typeof binding === 'object' && types.mayHoldObject(binding));
  return [graph.variables.get('this') ?? [], objects].flat().map((root) => {
    const node =
      typeof root.binding === 'object'
        ? root.binding
        : graph.operations.flatMap(operandsOf).find((each) => each.root === root)?.node;
    return {
      index: 0,
      place: { root, path: HERE, node: node && ts.isExpression(node) ? rootOf(node) : graph.routine },
      tenure: 'unknown',
      isAnnotated: true,
    };
  });
}

/** Whether a variable is a parameter that the routine owns, so that nothing inside it goes back to the caller. */
export function isOwnedParameter({ project, graph }: Body, root: Variable): boolean {
  const { annotations } = project.contracts;
  const parameter = annotations.exist
    ? parametersOf(signatureOf(graph.routine))[graph.parameters.indexOf(root)]
    : undefined;
  return !!parameter && annotations.ofParameter(parameter).some(({ mode, path }) => mode === 'Owned' && !path.length);
}

export function annotatedParameter(project: Project, parameter: ts.ParameterDeclaration, root: Variable): Origin[] {
  const { annotations, types } = project.contracts;
  const all = annotations.ofParameter(parameter);
  const whole = all.find(({ path }) => !path.length)?.mode;
  const node = parameter.name;
  return all.flatMap((annotation): Origin[] => {
    const { mode, path } = annotation;
    // The elements of a collection, and the members of a named record, are the callee's only if the whole is.
    const isGiven =
      !!whole || !!parameter.dotDotDotToken || (!path.some(isElementKey) && isWrittenIn(parameter, annotation));
    if ((path.length && mode === 'Owned' && !isGiven) || (path[0] === ANY && types.isIterator(node))) return [];
    const terms = termsOf(project, annotation, node);
    const isPromised = types.isPromise(types.at(node));
    return [
      {
        index: 0,
        place: { root, path, node },
        tenure: AS_PARAMETER[mode],
        isPromised,
        ...terms,
        ...(root.kind === 'this' && { duty: undefined }),
      },
    ];
  });
}
