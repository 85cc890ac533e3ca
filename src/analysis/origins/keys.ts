// Whether two registrations have the same key. Where two cannot be told apart, they are equal.
import { follows } from '../../contracts/conventions.js';
import { valuesOfField } from '../../contracts/fields.js';
import { constantOf } from '../../flow/facts.js';
import { classOfThis } from '../../utils/functions.js';
import { ANY, HERE, startsWith, type Path } from '../../utils/paths.js';
import {
  assignmentsIn,
  fieldOf,
  isAccess,
  isAssignment,
  isCall,
  isClosure,
  isThis,
  keyOfAccess,
  keyOfName,
  lastName,
  outermost,
  unwrap,
} from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Project } from '../core/context.js';
import type { Key, Registration, Term } from '../core/registration.js';

export type Likeness = 'same' | 'unknown' | 'different';

/** What a term names, past its aliases: a declaration, a global's name, `this` or an expression, and a path from that. */
interface Resolved {
  readonly root: ts.Node | string;
  readonly path: Path;
}

const GLOBAL_OBJECT = /^(window|globalThis|self|global)$/;
const MAX_STEPS = 8;

function inside({ root, path }: Resolved, key: string): Resolved {
  if (key === 'ownerDocument') return { root: 'document', path: HERE };
  return root === 'window' && !path.length
    ? { root: GLOBAL_OBJECT.test(key) ? root : key, path }
    : { root, path: [...path, key] };
}

/** The field that a constructor keeps one of its parameters in. */
function fieldFor(declaration: ts.Node): string | undefined {
  if (!ts.isParameter(declaration) || !ts.isConstructorDeclaration(declaration.parent)) return undefined;
  const name = declaration.name.getText();
  if (declaration.modifiers?.some(ts.isModifier)) return name;
  const store = assignmentsIn(declaration.parent).find(({ right }) => ts.isIdentifier(right) && right.text === name);
  return store && fieldOf(store.left);
}

function resolveName(project: Project, term: Term, name: ts.Identifier, steps: number): Resolved {
  const declaration = project.lowering.resolve(name)?.parent;
  if (!declaration) return { root: GLOBAL_OBJECT.test(name.text) ? 'window' : name.text, path: HERE };
  const argument = term.given?.get(declaration);
  if (argument) return resolveTerm(project, argument, steps);
  const field = fieldFor(declaration);
  if (field) return { root: 'this', path: [field] };
  const variable = ts.isBindingElement(declaration) ? declaration.parent.parent : declaration;
  const value =
    ts.isVariableDeclaration(variable) && variable.parent.flags & ts.NodeFlags.Const ? variable.initializer : undefined;
  if (!value) return { root: declaration, path: HERE };
  const whole = resolveTerm(project, { node: value, given: term.given }, steps);
  return ts.isBindingElement(declaration)
    ? inside(whole, (declaration.propertyName ?? declaration.name).getText())
    : whole;
}

export function resolveTerm(project: Project, term: Term, steps = 0): Resolved {
  const node = unwrap(term.node);
  const next = (inner: ts.Expression): Resolved => resolveTerm(project, { node: inner, given: term.given }, steps + 1);
  if (steps > MAX_STEPS) return { root: node, path: [ANY] };
  if (isThis(node)) return { root: 'this', path: HERE };
  if (ts.isIdentifier(node)) return resolveName(project, term, node, steps + 1);
  if (isAccess(node)) return inside(next(node.expression), keyOfAccess(node));
  return isAssignment(node) ? next(node.left) : { root: node, path: HERE };
}

function isSamePlace(a: Resolved, b: Resolved): boolean {
  return a.root === b.root && a.path.join() === b.path.join() && !a.path.includes(ANY);
}

function areOtherFields(a: Resolved, b: Resolved): boolean {
  return (
    a.root === 'this' &&
    b.root === 'this' &&
    a.path.length === 1 &&
    b.path.length === 1 &&
    ![...a.path, ...b.path].includes(ANY)
  );
}

function sourceOf(project: Project, { source }: Registration): Resolved {
  return source ? resolveTerm(project, source) : { root: 'window', path: HERE };
}

/** Whether the source is one of the platform's own objects, which last as long as the program. */
export function isOnGlobal(project: Project, registration: Registration): boolean {
  const { root, path } = sourceOf(project, registration);
  return (
    typeof root === 'string' &&
    /^(window|document|process|navigator|visualViewport)$/.test(root) &&
    path.length <= 1 &&
    !path.includes(ANY)
  );
}

export function compareSources(project: Project, a: Registration, b: Registration): Likeness {
  const [first, second] = [sourceOf(project, a), sourceOf(project, b)];
  if (isSamePlace(first, second)) return 'same';
  return isOnGlobal(project, a) && isOnGlobal(project, b) ? 'different' : 'unknown';
}

/** Whether a term is the source of a registration, or something that the source is part of. */
export function coversSource(project: Project, term: Term, registration: Registration): boolean {
  const [whole, source] = [resolveTerm(project, term), sourceOf(project, registration)];
  return (
    whole.root === source.root &&
    startsWith(source.path, whole.path) &&
    (whole.root !== 'this' || whole.path.length > 0)
  );
}

/** The events that a term can be. */
export function eventsOf(project: Project, event: Term | undefined): readonly (string | number)[] | undefined {
  const { root, path } = event ? resolveTerm(project, event) : { root: '', path: HERE };
  if (typeof root === 'object' && !path.length && ts.isStringLiteralLike(root)) return [root.text];
  const argument =
    event && ts.isIdentifier(event.node)
      ? event.given?.get(project.lowering.resolve(event.node)?.parent ?? event.node)
      : undefined;
  return event && project.contracts.types.constantsAt((argument ?? event).node);
}

export function compareEvents(project: Project, a: Key, b: Key): Likeness {
  if (!a.event || !b.event) return a.event === b.event ? 'same' : 'unknown';
  const [first, second] = [eventsOf(project, a.event), eventsOf(project, b.event)];
  if (first && second && !first.some((each) => second.includes(each))) return 'different';
  const isOne = first?.length === 1 && second?.length === 1;
  return isOne || isSamePlace(resolveTerm(project, a.event), resolveTerm(project, b.event)) ? 'same' : 'unknown';
}

/** Whether an expression makes a new function each time that it runs. */
function makesFunction(node: ts.Node): boolean {
  return isClosure(node) || (ts.isCallExpression(node) && follows('binds', lastName(node.expression)));
}

/** Whether a handler is made where it is passed, so that no other code can name it. */
export function isNameless(project: Project, handler: Term | undefined): boolean {
  const { root, path } = handler ? resolveTerm(project, handler) : { root: '', path: HERE };
  return typeof root === 'object' && !path.length && makesFunction(root) && isCall(outermost(root).parent);
}

/** A function with an identity of its own, unlike a variable or an element that may hold any. */
function isDefinition({ root, path }: Resolved): boolean {
  if (typeof root === 'string' || path.length) return false;
  const isWrapped = ts.isCallExpression(root) && root.arguments.some(isClosure);
  return makesFunction(root) || ts.isFunctionDeclaration(root) || isWrapped;
}

/** Whether a field is given a function that has another name too. */
function isAlias({ node }: Term): boolean {
  const [type, field] = [classOfThis(node), fieldOf(node)];
  const values = type && field ? valuesOfField(type, field).map(unwrap) : [];
  return values.some((each) => !constantOf(each) && (ts.isIdentifier(each) || isAccess(each)));
}

export function compareHandlers(project: Project, a: Key, b: Key): Likeness {
  if (!a.handler || !b.handler) return 'unknown';
  const [first, second] = [resolveTerm(project, a.handler), resolveTerm(project, b.handler)];
  if (isSamePlace(first, second)) return 'same';
  const isEitherNameless = isNameless(project, a.handler) || isNameless(project, b.handler);
  return isEitherNameless ||
    (areOtherFields(first, second) && ![a.handler, b.handler].some(isAlias)) ||
    (isDefinition(first) && isDefinition(second))
    ? 'different'
    : 'unknown';
}

/** What the DOM's options say under a name: an expression, nothing, or `unknown`. */
export function optionOf(
  project: Project,
  options: Term | undefined,
  name: 'capture' | 'once' | 'signal',
): ts.Expression | 'unknown' | undefined {
  if (!options) return undefined;
  const { root, path } = resolveTerm(project, options);
  if (typeof root === 'string' || path.length || !ts.isExpression(root)) return 'unknown';
  if (constantOf(root)) return name === 'capture' ? root : undefined;
  if (!ts.isObjectLiteralExpression(root) || root.properties.some(ts.isSpreadAssignment)) return 'unknown';
  const property = root.properties.find((each) => each.name && keyOfName(each.name) === name);
  return property && (ts.isPropertyAssignment(property) ? property.initializer : (property.name as ts.Identifier));
}

export function capturesOf(project: Project, { options }: Key): boolean | undefined {
  const capture = optionOf(project, options, 'capture');
  if (typeof capture !== 'object') return capture === undefined ? false : undefined;
  // A flag may be read out of another constant object of options.
  const shared =
    ts.isPropertyAccessExpression(capture) && capture.name.text === 'capture'
      ? optionOf(project, { node: capture.expression }, 'capture')
      : capture;
  return typeof shared === 'object' ? constantOf(shared)?.isTruthy : undefined;
}

export function compareCaptures(project: Project, a: Key, b: Key): Likeness {
  const [first, second] = [capturesOf(project, a), capturesOf(project, b)];
  if (first === undefined || second === undefined) return 'unknown';
  return first === second ? 'same' : 'different';
}

export type Part = 'source' | 'event' | 'handler' | 'capture';

export function compareKeys(project: Project, a: Registration, b: Registration): Record<Part, Likeness> {
  return {
    source: compareSources(project, a, b),
    event: compareEvents(project, a, b),
    handler: compareHandlers(project, a, b),
    capture: compareCaptures(project, a, b),
  };
}

export function mayBeEqual(project: Project, a: Registration, b: Registration): boolean {
  return [compareHandlers, compareEvents, compareSources, compareCaptures].every(
    (compare) => compare(project, a, b) !== 'different',
  );
}
