// Finds the calls that add listeners and take them off, by models, by a type's own pair of methods, or through helpers.
import { follows, isReleaseName, isRemoverName, removersOf } from '../../contracts/conventions.js';
import { declarationOfField } from '../../contracts/fields.js';
import { constantOf } from '../../flow/facts.js';
import type { Listener } from '../../libraries/model.js';
import {
  argumentAround,
  classOfThis,
  hasBody,
  parametersOf,
  routineAround,
  type Routine,
} from '../../utils/functions.js';
import { memoize, memoizeWeakly } from '../../utils/memo.js';
import { ANY, HERE } from '../../utils/paths.js';
import {
  callsIn,
  descendants,
  destinationAt,
  fieldOf,
  isAccess,
  isCall,
  isClosure,
  isPublic,
  isStatic,
  keyOfAccess,
  lastName,
  receiverOf,
  type Call,
} from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Project } from '../core/context.js';
import type { Registration, Term } from '../core/registration.js';
import { callsNamed } from './callers.js';
import { routinesIn } from './function-values.js';
import { compareHandlers, coversSource, eventsOf, isOnGlobal, mayBeEqual, optionOf, resolveTerm } from './keys.js';

/** How many calls deep a helper's listeners are looked for. */
const DEPTH = 2;

/** An `on` with no model counts if its type has an `off`, and its code is in sight or the program calls that `off`. */
function pairedListener(project: Project, call: Call, name: string): Listener | undefined {
  const { declarations, callees, types } = project.contracts;
  const [receiver, count] = [receiverOf(call), call.arguments?.length ?? 0];
  const last = call.arguments?.at(-1);
  if (isRemoverName(name)) {
    const hasHandler = count > 1 || (!!last && types.isFunction(last));
    return {
      action: 'remove',
      ...(hasHandler && { handler: Math.min(count - 1, 1) }),
      ...((count > 1 || !hasHandler) && { event: 0 }),
    };
  }
  const removedBy = receiver && last && count <= 2 ? declarations.memberAmong(receiver, removersOf(name)) : undefined;
  if (!removedBy || !last || !types.isFunction(last)) return undefined;
  const holder = callees.of(call).declaration?.parent;
  const isTwin = (each: Call): boolean => callees.of(each).declaration?.parent === holder;
  if (!holder || (!callees.of(call).body && !callsNamed(project)(removedBy).some(isTwin))) return undefined;
  return { action: name === 'once' ? 'once' : 'add', handler: count - 1, removedBy, ...(count > 1 && { event: 0 }) };
}

/** Whether the name of a call alone leaves room for a listener, so that the checker is worth asking. */
export function mayListen({ contracts }: Project, call: Call): boolean {
  const name = lastName(call.expression) ?? '';
  return contracts.models.index.tying.has(name) || isRemoverName(name) || removersOf(name).length > 0;
}

function registrationAt(project: Project, call: Call, given: Term['given']): Registration | undefined {
  if (!mayListen(project, call)) return undefined;
  const { behaviour, name, declaration } = project.contracts.callees.of(call);
  // A static method shares its model with the instance's, but has no source to add anything to.
  if (declaration && isStatic(declaration)) return undefined;
  const listener = behaviour?.listener ?? (receiverOf(call) && pairedListener(project, call, name));
  const term = (node: ts.Expression | undefined): Term | undefined => node && { node, given };
  const argument = (position: number | undefined): Term | undefined =>
    term(position === undefined ? undefined : call.arguments?.[position]);
  // A chain of additions is all on its first receiver.
  let source = receiverOf(call);
  while (source && isCall(source) && mayListen(project, source)) source = receiverOf(source);
  return (
    listener && {
      call,
      listener,
      source: term(source),
      event: argument(listener.event),
      handler: argument(listener.handler),
      options: argument(listener.options),
    }
  );
}

function throughHelper(project: Project, call: Call, given: Term['given'], depth: number): Registration[] {
  const args = call.arguments ?? [];
  if (!args.length || follows('givesPlainData', lastName(call.expression))) return [];
  const mayBeHandler = (each: ts.Expression): boolean =>
    isClosure(each) || ts.isIdentifier(each) || fieldOf(each) !== undefined;
  const { body } = args.some(mayBeHandler) ? project.contracts.callees.of(call) : { body: undefined };
  if (!body || !hasBody(body) || !callsIn(body).some((each) => mayListen(project, each))) return [];
  const bound = new Map(
    parametersOf(body).flatMap((parameter, at) => (args[at] ? [[parameter, { node: args[at], given }] as const] : [])),
  );
  const inner = callsIn(body).flatMap((each) => registrationsAt(project, each, bound, depth - 1));
  const isCallers = ({ handler }: Registration): boolean =>
    !!handler &&
    ts.isIdentifier(handler.node) &&
    (handler.given !== bound || bound.has(project.lowering.resolve(handler.node)?.parent as ts.ParameterDeclaration));
  // A helper that both adds and removes looks after the listener itself, or returns a way to.
  const isWhole = inner.some(isRemoval) && !inner.every(isRemoval);
  return inner
    .filter((each) => (isRemoval(each) ? !isWhole : !isWhole && isCallers(each)))
    .map((each) => ({ ...each, call }));
}

/** The constant list that a loop, or the callback of one such as `forEach`, takes a name's values from. */
function tableBehind(project: Project, { node, given }: Term): readonly ts.Expression[] | undefined {
  const declaration = ts.isIdentifier(node) ? project.lowering.resolve(node)?.parent : undefined;
  if (!declaration) return undefined;
  const loop = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : undefined;
  const visit =
    ts.isParameter(declaration) && declaration.parent.parameters[0] === declaration
      ? argumentAround(declaration.parent)?.call
      : undefined;
  const list = loop && ts.isForOfStatement(loop) ? loop.expression : visit && receiverOf(visit);
  const { root, path } = list ? resolveTerm(project, { node: list, given }) : { root: '', path: HERE };
  const elements =
    typeof root === 'object' && !path.length && ts.isArrayLiteralExpression(root) ? root.elements : undefined;
  return elements?.length && elements.every(ts.isStringLiteralLike) ? elements : undefined;
}

function forEachEvent(project: Project, registration: Registration): Registration[] {
  const table = registration.event && tableBehind(project, registration.event);
  return table?.map((node) => ({ ...registration, event: { node } })) ?? [registration];
}

function registrationsAt(project: Project, call: Call, given: Term['given'], depth: number): Registration[] {
  const own = registrationAt(project, call, given);
  return own ? forEachEvent(project, own) : depth ? throughHelper(project, call, given, depth) : [];
}

export function isRemoval({ listener }: Registration): boolean {
  return listener.action === 'remove';
}

const found = memoizeWeakly((project: Project) =>
  memoize((call: Call) => registrationsAt(project, call, undefined, DEPTH)),
);

/** The listeners that a call adds or takes off. */
export function registrationsOf(project: Project, call: Call): readonly Registration[] {
  return found(project)(call);
}

export function registrationsIn(project: Project, routines: readonly Routine[]): Registration[] {
  return routines
    .flatMap((routine) => project.lowering.outlineOf(routine).calls)
    .flatMap((call) => registrationsOf(project, call));
}

/** Those of a class or a function, and of all that is written inside it. */
export const registrationsWithin = memoizeWeakly((project: Project) =>
  memoize((scope: ts.Node): readonly Registration[] => registrationsIn(project, routinesIn(scope))),
);

/** Whether a call takes a listener off, ends its source, or gives its handler to code that may do so. */
export function endsRegistration(project: Project, call: Call, registration: Registration): boolean {
  const own = registrationsOf(project, call);
  if (own.some((each) => isRemoval(each) && mayBeEqual(project, each, registration))) return true;
  if (own.length || call === registration.call) return false;
  const [name, receiver] = [lastName(call.expression), receiverOf(call)];
  if (isReleaseName(name) || follows('removes', name)) {
    const ended = [receiver ?? [], call.arguments ?? []].flat();
    if (!isOnGlobal(project, registration) && ended.some((node) => coversSource(project, { node }, registration)))
      return true;
  }
  const isHandler = (node: ts.Expression): boolean =>
    compareHandlers(project, { ...registration, handler: { node } }, registration) === 'same';
  return (name === ANY || follows('takesDown', name)) && !!call.arguments?.some(isHandler);
}

export function isOnce(project: Project, { listener, options }: Registration): boolean {
  const once = optionOf(project, options, 'once');
  return listener.action === 'once' || (typeof once === 'object' && constantOf(once)?.isTruthy !== false);
}

/** Every mention of the variable or the private field that a signal's controller is made for. */
function mentionsOfController(project: Project, signal: ts.Expression): ts.Node[] | undefined {
  const { root, path } = resolveTerm(project, { node: signal });
  const type = root === 'this' ? classOfThis(signal) : undefined;
  const field = type && declarationOfField(type, path[0] ?? '');
  if (type && field?.initializer && ts.isNewExpression(field.initializer) && !isPublic(field))
    return descendants(type, isAccess).filter((each) => fieldOf(each) === path[0]);
  const variable = typeof root === 'object' && ts.isNewExpression(root) ? destinationAt(root) : undefined;
  return variable && ts.isIdentifier(variable)
    ? descendants(routineAround(variable), ts.isIdentifier).filter(({ text }) => text === variable.text)
    : undefined;
}

/** Whether the listener is given a signal that something may abort, or options that cannot be read. */
export function mayBeAborted(project: Project, { options }: Registration): boolean {
  const signal = optionOf(project, options, 'signal');
  if (typeof signal !== 'object') return signal === 'unknown';
  const onlyGivesSignal = ({ parent }: ts.Node): boolean =>
    ts.isVariableDeclaration(parent) || (isAccess(parent) && !isReleaseName(keyOfAccess(parent)));
  return !mentionsOfController(project, signal)?.every(onlyGivesSignal);
}

/** Whether the source is known to go on after whoever listens to it, as the window or an abort signal does. */
export function listensToLasting(project: Project, registration: Registration): boolean {
  const { types, models } = project.contracts;
  const { source } = registration;
  const isModelled = (type: ts.Type): boolean => models.ofType(type).some(({ outlivesListeners }) => outlivesListeners);
  if (isOnGlobal(project, registration)) return true;
  // The signal of a request goes with that request.
  const isPart =
    !!source &&
    ts.isPropertyAccessExpression(source.node) &&
    models.behaviourOfProperty(source.node)?.returns === 'borrowed';
  return !!source && !isPart && types.settled(types.at(source.node)).some(isModelled);
}

/** Whether a listener waits on the window or its like for an event that may never come. */
export function waitsOnGlobal(project: Project, registration: Registration): boolean {
  const mayNotCome = (event: string | number): boolean => !follows('comesOnce', String(event));
  return isOnGlobal(project, registration) && !!eventsOf(project, registration.event)?.every(mayNotCome);
}

/** Whether the source is part of what one of the functions around the call has made, as a controller's signal is. */
export function isOnLocalObject(project: Project, { source }: Registration): boolean {
  const { root } = source ? resolveTerm(project, source) : { root: '' };
  return typeof root === 'object' && ts.isNewExpression(root) && !ts.isSourceFile(routineAround(root));
}
