// A routine may take an `Owned` member out of an object that it does not own, if it leaves another in its place.
import { isWrittenIn } from '../../contracts/annotations.js';
import { placeKey } from '../../flow/facts.js';
import { operandsOf, type Operand, type Variable } from '../../flow/graph.js';
import { classOfThis, isThisParameter, parametersOf, signatureOf } from '../../utils/functions.js';
import { ANY } from '../../utils/paths.js';
import { contains, isPublic } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Body } from '../core/context.js';
import type { Finding } from '../core/findings.js';
import { carriesDuty, outlives, type Reference } from '../core/state.js';
import { propertiesOn } from '../origins/annotated.js';
import { reachedFrom } from '../origins/function-values.js';
import { Members } from '../owners/members.js';
import { track } from '../transfer/track.js';

const STATED = { evidence: 'stated', isLasting: false } as const;

/** How a routine has the object that a variable names. A method has its object for writing, unless it ends it. */
function tenureOf({ project, graph: { routine, parameters } }: Body, root: Variable): 'stated' | 'implied' | undefined {
  const { contracts } = project;
  const signature = signatureOf(routine);
  const parameter =
    root.kind === 'this'
      ? signature?.parameters.find(isThisParameter)
      : parametersOf(signature)[parameters.indexOf(root)];
  const mode = parameter && contracts.annotations.ofParameter(parameter).find(({ path }) => !path.length)?.mode;
  const type = root.kind === 'this' && !ts.isClassLike(routine) ? classOfThis(routine) : undefined;
  const teardowns = type ? new Members(project, type).teardowns.map(({ code }) => code) : [];
  const isPublicMethod = ts.isMethodDeclaration(routine) && isPublic(routine);
  if ((isPublicMethod ? teardowns : reachedFrom(project, teardowns)).includes(routine)) return undefined;
  if (mode) return mode === 'BorrowedMut' ? 'stated' : undefined;
  return type && 'implied';
}

function gapAt(body: Body, place: Operand): Finding[] {
  const { project, graph } = body;
  const { annotations, resources } = project.contracts;
  const tenure = tenureOf(body, place.root);
  if (!tenure) return [];
  const resource = resources.at(place.node);
  const { ends } = track(body, { index: 0, place, tenure: 'unknown', role: 'self', resource, isAnnotated: true });
  const isGivenBack = ({ root, path, role }: Reference): boolean =>
    root.kind === 'result' &&
    role === 'self' &&
    annotations
      .ofReturn(graph.routine)
      .some((each) => each.mode === 'Owned' && each.path.join() === path.join() && isWrittenIn(graph.routine, each));
  const gap = (at: ts.Node | undefined, isMove: boolean): Finding[] =>
    at ? [{ kind: 'gap', at, subject: place.node, other: graph.routine, isMove }] : [];
  return ends.flatMap(({ state, exit }): Finding[] => {
    const { status, cause, overwrite, references } = state;
    const inPlace = references.find((each) => placeKey(each) === placeKey(place));
    if (exit?.isThrow !== false) return [];
    if (inPlace && status === 'released') return tenure === 'stated' ? gap(cause, false) : [];
    if (inPlace)
      return gap(status === 'moved' ? cause : (inPlace.ended?.node ?? references.find(isGivenBack)?.since), true);
    // The fields of `this` are checked with their class.
    const isLost =
      place.root.kind !== 'this' &&
      status === 'held' &&
      !references.some((each) => outlives(each) && carriesDuty(each));
    if (!isLost || !overwrite || !resource) return [];

    const other = project.contracts.places.declarationOf(place.node) ?? place.node;
    return [
      { kind: 'overwritten-field', at: overwrite, subject: place.node, other, resource, hold: STATED, holds: 'one' },
    ];
  });
}

/** Where a routine drops an element of a collection that it is lent for writing. */
function droppedFrom(body: Body, parameter: ts.ParameterDeclaration, root: Variable | undefined): Finding[] {
  const { project } = body;
  const { annotations, types } = project.contracts;
  const { name } = parameter;
  const isLent =
    annotations.statedBy(parameter) === 'BorrowedMut' && annotations.statedBy(parameter, [ANY]) === 'Owned';
  const element = isLent ? types.elementOf(types.at(name)) : undefined;
  const resource = element && project.contracts.resources.of(element);
  if (!root || !resource) return [];
  const { loss, fate } = project.summaryOf(body.graph.routine, {
    slot: body.graph.parameters.indexOf(root),
    path: [ANY],
    role: 'self',
    resource,
    isAnnotated: true,
  });
  const holds = types.isMap(name) ? 'values' : 'elements';
  // A routine that ends or hands on some element is taken to drop only that one.
  return loss && fate === 'kept' && contains(body.graph.routine, loss)
    ? [{ kind: 'dropped-element', at: loss, subject: name, other: name, resource, hold: STATED, holds }]
    : [];
}

export function gapsOf(body: Body): Finding[] {
  const { annotations, places } = body.project.contracts;
  const named = annotations.areTyped ? body.graph.operations.flatMap(operandsOf).flatMap(propertiesOn) : [];
  const isOwnedMember = ({ root, path, node }: Operand): boolean =>
    (root.kind === 'this' || root.kind === 'parameter') &&
    !path.includes(ANY) &&
    annotations.ofPlace(node) === 'Owned' &&
    !places.isAccessor(node);
  const members = [...new Map(named.map((each) => [placeKey(each), each])).values()].filter(isOwnedMember);
  const parameters = annotations.areTyped ? parametersOf(signatureOf(body.graph.routine)) : [];
  return [
    ...members.flatMap((place) => gapAt(body, place)),
    ...parameters.flatMap((each, slot) => droppedFrom(body, each, body.graph.parameters[slot])),
  ];
}
