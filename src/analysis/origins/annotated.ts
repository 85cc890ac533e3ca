// The values that annotations and tags give a contract: results, parameters and the elements of iterators.
import { follows } from '../../contracts/conventions.js';
import type { Resource } from '../../contracts/resource.js';
import type { Annotation, Mode } from '../../contracts/written-types.js';
import { within, type Advance, type Invoke, type Variable } from '../../flow/graph.js';
import { ANY, HERE, isElementKey } from '../../utils/paths.js';
import { variableOf } from '../../utils/syntax.js';
import type { ts } from '../../utils/typescript.js';
import type { Project } from '../core/context.js';
import type { Origin, Tenure } from '../core/origin.js';

const AS_PARAMETER: Readonly<Record<Mode, Tenure>> = {
  Owned: 'owned',
  Borrowed: 'borrowed',
  BorrowedMut: 'borrowedMut',
  Shared: 'shared',
  Temporary: 'temporary',
};

/** A borrowed result may be kept for as long as its lender lives. */
const AS_RESULT: Readonly<Record<Mode, Tenure>> = { ...AS_PARAMETER, Borrowed: 'lent', BorrowedMut: 'shared' };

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
): Pick<Origin, 'resource' | 'duty' | 'isAnnotated'> {
  const resource = resourceUnder(project, annotation, whole);
  return { resource, duty: annotation.mode === 'Owned' && resource ? 'always' : undefined, isAnnotated: true };
}

export function annotatedResult(project: Project, { node, target, receiver, callee }: Invoke, index: number): Origin[] {
  const { annotations, callees, calls, types } = project.contracts;
  const all = annotations.ofCallResult(node);
  const whole = all.find(({ path }) => !path.length)?.mode;
  // What an accessor returns stays with its owner, and so do the owned things inside it.
  const isLent = whole ? whole !== 'Owned' : follows('looksUp', callees.of(node).name);
  return all.flatMap((annotation): Origin[] => {
    const { mode, path } = annotation;
    if ((path.length && mode === 'Owned' && isLent) || (path[0] === ANY && types.isIterator(node))) return [];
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

/** An iterator makes each element only when the loop asks for it. */
export function annotatedElement(project: Project, { node, target, source }: Advance, index: number): Origin[] {
  const { annotations, types } = project.contracts;
  const mode = annotations.areTyped ? annotations.ofPlace(node.expression, [ANY]) : undefined;
  if (!mode || !types.isIterator(node.expression)) return [];
  const variable = variableOf(node);
  const terms = termsOf(project, { mode, path: HERE, inner: undefined }, variable);
  return [{ index, place: within(target, HERE, variable), tenure: AS_RESULT[mode], source, ...terms }];
}

export function annotatedParameter(project: Project, parameter: ts.ParameterDeclaration, root: Variable): Origin[] {
  const { annotations, types } = project.contracts;
  const all = annotations.ofParameter(parameter);
  const whole = all.find(({ path }) => !path.length)?.mode;
  const node = parameter.name;
  return all.flatMap((annotation): Origin[] => {
    const { mode, path } = annotation;
    // The elements of a collection are the callee's only if the collection is.
    const isGiven = whole ? whole === 'Owned' : !!parameter.dotDotDotToken || !path.some(isElementKey);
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
