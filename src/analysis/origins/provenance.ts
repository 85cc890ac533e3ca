// Where an object comes from, as seen from inside a class or a function. What that makes goes when it goes.
import { follows, isReleaseName } from '../../contracts/conventions.js';
import { declarationOfField, valuesOfField } from '../../contracts/fields.js';
import { constantOf } from '../../flow/facts.js';
import { ownerOf } from '../../flow/scopes.js';
import { routineAround } from '../../utils/functions.js';
import { memoizeWeakly } from '../../utils/memo.js';
import {
  assignmentsIn,
  callsIn,
  choicesOf,
  contains,
  fieldOf,
  hasModifier,
  isAccess,
  isCall,
  isThis,
  keyOfAccess,
  lastName,
  receiverOf,
  unwrap,
  unwrapAwaited,
  type Call,
} from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Project } from '../core/context.js';
import type { Origin } from '../core/origin.js';
import { constructionsOf } from './callers.js';
import { ownerRoleOf } from './components.js';
import { pipelineOf, streamRoleOf } from './streams.js';

/**
 * A `given` object was there before and stays after: a global, an argument or something injected. One that is the
 * `makers` own lasts just as long as the class that it is given to, since one object has made both at its birth.
 */
export type Provenance = 'made' | 'makers' | 'given' | 'unknown';

const MAX_STEPS = 8;

function combine(all: readonly Provenance[]): Provenance {
  if (all.includes('made')) return 'made';
  const [first = 'unknown'] = all;
  return all.every((each) => each === first) ? first : 'unknown';
}

function ofConstructorParameter(project: Project, parameter: ts.ParameterDeclaration, steps: number): Provenance {
  const { parent } = parameter;
  if (project.isStrict || !ts.isConstructorDeclaration(parent)) return 'given';
  const isMakersOwn = (call: Call): boolean => {
    const [maker, argument] = [routineAround(call), call.arguments?.[parent.parameters.indexOf(parameter)]];
    if (!argument || !ts.isClassLike(maker) || project.contracts.callees.of(call).declaration !== parent) return false;
    return ['made', 'makers'].includes(trace(project, argument, maker, steps));
  };
  const made = constructionsOf(project)(parent.parent);
  return made.length > 0 && made.every(isMakersOwn) ? 'makers' : 'given';
}

function ofField(project: Project, type: ts.ClassLikeDeclaration, field: string, steps: number): Provenance {
  const all = project.contracts.declarations.lineOf(type).flatMap((each): Provenance[] => {
    const declaration = declarationOfField(each, field);
    if (declaration && ts.isParameter(declaration)) return [ofConstructorParameter(project, declaration, steps)];
    return valuesOfField(each, field)
      .filter((value) => !constantOf(value))
      .map((value) => trace(project, value, each, steps));
  });
  return combine(all);
}

function ofName(project: Project, name: ts.Identifier, scope: ts.Node, steps: number): Provenance {
  const declared = project.lowering.resolve(name);
  if (!declared || !contains(scope, declared)) return 'given';
  const declaration = ts.findAncestor(declared, (each) => ts.isParameter(each) || ts.isVariableDeclaration(each));
  if (declaration && ts.isParameter(declaration))
    return ownerOf(declared) === scope ? ofConstructorParameter(project, declaration, steps) : 'unknown';
  // What a component's script exports is set by its user.
  if (declaration && hasModifier(declaration.parent.parent, ts.SyntaxKind.ExportKeyword)) return 'given';
  const assigned = assignmentsIn(routineAround(declared)).filter(
    ({ left }) => ts.isIdentifier(left) && left.text === name.text && project.lowering.resolve(left) === declared,
  );
  const values = declaration?.initializer ? [declaration.initializer, ...assigned.map(({ right }) => right)] : [];
  return combine(values.map((value) => trace(project, value, scope, steps)));
}

function ofCall(project: Project, call: ts.CallExpression, scope: ts.Node, steps: number): Provenance {
  const [name, receiver] = [lastName(call.expression), receiverOf(call)];
  const returns = project.contracts.callees.of(call).behaviour?.returns;
  const isLookUp = follows('looksUp', name);
  if (returns === 'shared') return 'given';
  if (follows('isFrame', name)) return 'made';
  if (ownerRoleOf(project, call) === 'state' || (!isLookUp && follows('produces', name))) return 'made';
  // What is given options is made to order, whatever its name.
  if (!receiver) return isLookUp && !call.arguments.some(ts.isObjectLiteralExpression) ? 'given' : 'unknown';
  // An element that is looked up in the page is as likely to be the owner's own.
  if (isThis(receiver) || lastName(receiver) === 'document') return 'unknown';
  // What a method looks up, or gives without being asked for anything, is part of its object.
  const whole = trace(project, receiver, scope, steps);
  const isPart = isLookUp || !call.arguments.length || project.contracts.calls.returnsItself(call);
  return isPart || whole === 'made' ? whole : 'unknown';
}

function trace(project: Project, expression: ts.Expression, scope: ts.Node, before: number): Provenance {
  const [node, steps] = [unwrapAwaited(expression), before + 1];
  if (steps > MAX_STEPS) return 'unknown';
  if (isThis(node)) return ts.isClassLike(scope) ? 'made' : 'given';
  if (ts.isIdentifier(node)) return ofName(project, node, scope, steps);
  if (ts.isCallExpression(node)) return ofCall(project, node, scope, steps);
  if (isAccess(node)) {
    if (follows('isHost', keyOfAccess(node)) || follows('isFrame', keyOfAccess(node))) return 'made';
    const field = fieldOf(node);
    return field !== undefined && ts.isClassLike(scope)
      ? ofField(project, scope, field, steps)
      : trace(project, node.expression, scope, before);
  }
  const choices = choicesOf(node);
  if (choices)
    return combine(choices.filter((each) => !constantOf(each)).map((each) => trace(project, each, scope, steps)));
  return ts.isNewExpression(node) || ts.isObjectLiteralExpression(node) || ts.isArrayLiteralExpression(node)
    ? 'made'
    : 'unknown';
}

export function provenanceOf(project: Project, expression: ts.Expression, scope: ts.Node): Provenance {
  return trace(project, expression, scope, 0);
}

export function provenanceOfField(project: Project, type: ts.ClassLikeDeclaration, field: string): Provenance {
  return ofField(project, type, field, 0);
}

/** The fields, and the parts of fields, that a class or a function releases, clears of listeners or puts in a store, wherever their values came from. */
const takenOverBy = memoizeWeakly((scope: ts.Node) => {
  const taken = callsIn(scope).flatMap((call) => {
    const name = lastName(call.expression);
    if (isReleaseName(name) || follows('removesAll', name)) return receiverOf(call) ?? [];
    return follows('stores', name) && call.arguments?.length === 1 ? [...call.arguments] : [];
  });
  return new Set(taken.map((each) => fieldOf(each) ?? (isAccess(each) ? each.getText() : undefined)));
});

/** The source in `listen(source, 'event', handler)`. */
function targetOf({ contracts: { types } }: Project, { arguments: given }: Call): ts.Expression | undefined {
  const [target, event, handler] = given ?? [];
  const isShaped = !!event && ts.isStringLiteralLike(event) && !!handler && types.isFunction(handler);
  return isShaped && target && !constantOf(target) ? target : undefined;
}

/** Where the thing that a registration listens to comes from. One that the class releases counts as its own. */
export function provenanceOfSource(project: Project, scope: ts.Node, registration: ts.Node): Provenance {
  // An event that a function has made from another may end by itself.
  if (isCall(registration) && isCall(unwrap(registration.expression))) return 'unknown';
  let source = isCall(registration) ? pipelineOf(project, registration).source : undefined;
  // Such a stream lasts as long as the target of its events, or for good if it has none.
  if (source && isCall(source) && streamRoleOf(project, source) === 'endless')
    source = receiverOf(source) ?? (source.arguments?.[1] && source.arguments[0]);
  if (isCall(registration)) source = targetOf(project, registration) ?? source;
  if (!source) return 'given';
  let field = source;
  while (isAccess(field) && fieldOf(field) === undefined) field = unwrap(field.expression);
  const declared = ts.isIdentifier(field) ? project.lowering.resolve(field) : undefined;
  const isParameterProperty = !!declared && ts.isParameterPropertyDeclaration(declared.parent, declared.parent.parent);
  const name = isParameterProperty ? declared.text : fieldOf(field);
  const isTakenOver = [ts.isClassLike(scope) ? (name ?? '') : '', source.getText()].some((each) =>
    takenOverBy(scope).has(each),
  );
  return isTakenOver ? 'made' : provenanceOf(project, source, scope);
}

/** Whether a value only listens to a part of the class that acquires it, so that both are collected together. */
export function listensToOwnPart(
  project: Project,
  type: ts.ClassLikeDeclaration,
  { resource, duty, place }: Origin,
): boolean {
  const isRegistration = duty !== 'always' && (resource?.isToken === true || resource?.isStore === true);
  return isRegistration && provenanceOfSource(project, type, place.node) === 'made';
}
