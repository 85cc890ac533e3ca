// That code releases a value, or others like it, shows that it holds something, whatever its type.
import { CALL, follows, isReleaseName } from '../../contracts/conventions.js';
import { handleReleasedBy, type Resource } from '../../contracts/resource.js';
import type { Lowering } from '../../flow/builder.js';
import type { Operation } from '../../flow/graph.js';
import { routinesOfClass } from '../../flow/outline.js';
import { ownerOf } from '../../flow/scopes.js';
import { classOfThis, routineAround, type Routine } from '../../utils/functions.js';
import { memoize, memoizeWeakly, remember } from '../../utils/memo.js';
import { HERE } from '../../utils/paths.js';
import {
  contains,
  destinationAt,
  fieldOf,
  isAccess,
  isUsing,
  keyOfAccess,
  keyOfName,
  lastName,
  outermost,
  receiverOf,
  unwrap,
  variableOf,
  type Call,
} from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Project } from '../core/context.js';
import type { Testimony } from '../core/hold.js';
import { outlives } from '../core/state.js';
import { callsNamed } from './callers.js';
import { sourcesOf, type Appearance } from './sources.js';
import { isInTest } from './test-code.js';

/** How many other sites make a habit, and what share of them must release what they get. */
const HABIT = { sites: 3, share: 0.8 };

/** A call that releases a value, as its receiver or as its first argument. */
export interface Release {
  readonly call: Call;
  readonly name: string;
  readonly isByFunction: boolean;
}

function keyOfHolder(node: ts.Node): string | undefined {
  if (ts.isPropertyDeclaration(node.parent) && node.parent.name === node) return `.${keyOfName(node.parent.name)}`;
  if (ts.isIdentifier(node)) return node.text;
  return isAccess(node) && fieldOf(node) !== undefined ? `.${keyOfAccess(node)}` : undefined;
}

/** The releases in a routine and in all that is written inside it, by the variable or field that they release. */
const releasesIn = memoizeWeakly((lowering: Lowering) =>
  memoize((scope: Routine) => {
    const releases = new Map<string, Release>();
    const routines = new Set(ts.isClassLike(scope) ? routinesOfClass(scope) : [scope]);
    for (const routine of routines) {
      const { calls, nested } = lowering.outlineOf(routine);
      for (const each of nested) routines.add(each);
      for (const call of calls) {
        const name = lastName(call.expression) ?? '';
        if (!isReleaseName(name) || follows('abandons', name)) continue;
        const [receiver, first] = [receiverOf(call), call.arguments?.[0]];
        const [own, given] = [receiver && keyOfHolder(receiver), first && keyOfHolder(unwrap(first))];
        if (own) releases.set(own, { call, name, isByFunction: false });
        if (given && !releases.has(given) && follows('closes', name))
          releases.set(given, { call, name, isByFunction: true });
      }
    }
    return releases;
  }),
);

/** Where the variable or the field that takes a call's result is released. */
export function releaseOfResult({ lowering }: Project, call: Call): Release | undefined {
  const holder = destinationAt(call);
  const key = holder && keyOfHolder(holder);
  if (!holder || !key) return undefined;
  const declared = key.startsWith('.') ? undefined : lowering.resolve(holder as ts.Identifier);
  const scope = key.startsWith('.') ? classOfThis(holder) : declared && ownerOf(declared);
  return scope && releasesIn(lowering)(scope).get(key);
}

function isScoped(call: Call): boolean {
  const list = destinationAt(call)?.parent.parent;
  return !!list && ts.isVariableDeclarationList(list) && isUsing(list);
}

function isInField(call: Call): boolean {
  const holder = destinationAt(call);
  return !!holder && !!keyOfHolder(holder)?.startsWith('.');
}

/** Whether the code that puts a result in a variable also ends it, so that it is not meant to last. */
export function isReleasedInScope(project: Project, call: Call): boolean {
  const release = isInField(call) ? undefined : releaseOfResult(project, call);
  return isScoped(call) || (!!release && routineAround(release.call) === routineAround(call));
}

/** A release of what the same callee gives elsewhere: in a sibling field, or nearly everywhere in the program. */
export function releaseOfOthers(project: Project, call: Call): (Pick<Release, 'call'> & Partial<Release>) | undefined {
  const { callees } = project.contracts;
  const named = callsNamed(project)(lastName(call.expression) ?? CALL).filter((each) => each !== call);
  const isReleased = (each: Call): boolean => isScoped(each) || releaseOfResult(project, each)?.isByFunction === false;
  if (!named.some(isReleased)) return undefined;
  const { declaration } = callees.of(call);
  const others = named.filter(
    (each) => callees.of(each).declaration === declaration && !isPassedOn(each) && !isInTest(project, each),
  );
  const released = others.filter(isReleased);
  const sibling = isInField(call)
    ? released.find((each) => isInField(each) && classOfThis(each) === classOfThis(call))
    : undefined;
  const isHabit = released.length >= HABIT.sites && released.length >= others.length * HABIT.share;
  const witness = sibling ?? (isHabit ? released[0] : undefined);
  return witness && (releaseOfResult(project, witness) ?? { call: witness });
}

/** Such a site shows nothing either way. */
function isPassedOn(call: Call): boolean {
  const { parent } = outermost(call);
  return ts.isReturnStatement(parent) || ts.isArrowFunction(parent);
}

/** Whether a function in sight returns only what it has just made or been given by a call, and no look-up. */
function returnsFresh(project: Project, routine: Routine): boolean {
  const body = project.open(routine);
  const sources = sourcesOf(body, { root: body.graph.result, path: HERE, node: routine });
  const isMade = ({ index }: Appearance): boolean => {
    const operation = body.graph.operations[index];
    if (operation?.kind === 'create') return true;
    if (operation?.kind !== 'call') return false;
    const name = lastName(operation.node.expression);
    return ts.isNewExpression(operation.node) || (follows('produces', name) && !follows('looksUp', name));
  };
  const isStored = (operation: Operation): boolean =>
    operation.kind === 'assign' && operation.target.root.kind !== 'result' && outlives(operation.target);
  return sources.length > 0 && sources.every(isMade) && !body.graph.operations.some(isStored);
}

/** The resource that testimony makes of a call's result, whose type says nothing. */
export function testifiedResult(
  project: Project,
  call: Call,
): { resource: Resource; testimony: Testimony } | undefined {
  const { callees, calls, resources, types } = project.contracts;
  const own = releaseOfResult(project, call);
  const type = own ? types.at(call) : calls.resultTypeOf(call);
  if (!type || (!own && !resources.isClosable(type))) return undefined;
  const { name, call: witness, isByFunction } = own ?? releaseOfOthers(project, call) ?? {};
  const { body, declaration } = callees.of(call);
  if (!name || (!declaration && !ts.isNewExpression(call))) return undefined;
  if (body && !ts.isClassLike(body) && !returnsFresh(project, body)) return undefined;
  if (isByFunction && types.settled(type).some((each) => types.isObject(each))) return undefined;
  const resource = isByFunction ? handleNamed(name) : resources.testifiedBy(type, name);
  return resource && witness && { resource, testimony: { evidence: own ? 'testified' : 'habitual', witness } };
}

const handles = new Map<string, Resource>();

/** Summaries are kept for each resource, so equal ones must be the same. */
function handleNamed(releasedBy: string): Resource {
  return remember(handles, releasedBy, () => handleReleasedBy(releasedBy, { duty: 'when-released' }));
}

/** Where a loop that waits for each of its elements releases it. */
export function releaseOfElement({ lowering }: Project, loop: ts.ForOfStatement): Release | undefined {
  const release = loop.awaitModifier && releasesIn(lowering)(routineAround(loop)).get(variableOf(loop).getText());
  return release && !release.isByFunction && contains(loop, release.call) ? release : undefined;
}
