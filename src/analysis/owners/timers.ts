// Whether it matters that a one-shot timer, which its owner cancels elsewhere, is left to fire after that owner's end.
import { follows } from '../../contracts/conventions.js';
import { valuesOfField } from '../../contracts/fields.js';
import { constantOf } from '../../flow/facts.js';
import { classOfThis, signatureOf, type Routine } from '../../utils/functions.js';
import {
  callsIn,
  contains,
  descendants,
  fieldOf,
  isAsync,
  isCall,
  isClosure,
  lastName,
  type Call,
} from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Project } from '../core/context.js';
import type { Evidence } from '../core/hold.js';
import { componentAround, ownerRoleOf } from '../origins/components.js';
import { functionsAt, isUnguarded } from '../origins/function-values.js';
import { resolveTerm } from '../origins/keys.js';
import { isRemoval, registrationsOf } from '../origins/registrations.js';
import type { ValueTie } from './ties.js';

/** A timer that is over within this many milliseconds is seldom noticed. */
const BRIEF = 30_000;

/** Whether the delay is seen to be long, or is left to the owner's user, who may make it so. */
function mayBeLong(project: Project, delay: ts.Expression): boolean {
  const delays = project.contracts.types.constantsAt(delay) ?? [numberBehind(delay)];
  if (delays.some((each) => Number(each) >= BRIEF)) return true;
  const { root, path } = resolveTerm(project, { node: delay });
  return root === 'this' ? path.length > 1 : isParameter(root);
}

function isParameter(root: ts.Node | string): boolean {
  return typeof root === 'object' && ts.isParameter(ts.isBindingElement(root) ? root.parent.parent : root);
}

/** The number that a field is initialised with, and that its class never changes. */
function numberBehind(delay: ts.Expression): number | undefined {
  const [type, field] = [classOfThis(delay), fieldOf(delay)];
  const [only, other] = type && field ? valuesOfField(type, field) : [];
  return only && !other && ts.isNumericLiteral(only) ? Number(only.text) : undefined;
}

/** The code of a timer's callback, and of the function that it only hands over to. */
function codeOfCallback(project: Project, { call }: ValueTie): Routine[] {
  return functionsAt(project, call.arguments?.[0]).flatMap((callback) => {
    const [only, other] = callsIn(callback);
    const next = only && !other ? functionsAt(project, only.expression) : [];
    return next.length && isUnguarded(only ?? callback) ? next : [callback];
  });
}

/** Whether its callback begins by asking if its owner, or an element of that, is still there. */
function checksOnOwner(project: Project, tie: ValueTie): boolean {
  const isSign = ({ text }: ts.Identifier): boolean => follows('changesByItself', text) || follows('readsRef', text);
  return codeOfCallback(project, tie).some((routine) => {
    const body = signatureOf(routine)?.body;
    const [first] = body && ts.isBlock(body) ? body.statements : [];
    return (
      !!first &&
      ts.isIfStatement(first) &&
      [first.expression, ...descendants(first.expression, ts.isIdentifier)].filter(ts.isIdentifier).some(isSign)
    );
  });
}

/** Whether its callback only puts constants in its owner's state, which does nothing once that is gone. */
function onlyResetsState(project: Project, tie: ValueTie): boolean {
  const isSetter = ({ expression, arguments: given }: Call): boolean => {
    const { root } = resolveTerm(project, { node: expression });
    const isOfState =
      typeof root === 'object'
        ? isCall(root) && ownerRoleOf(project, root) === 'state' && !root.arguments?.some(isClosure)
        : root === 'this' && follows('stores', lastName(expression));
    return isOfState && !!given?.every(constantOf);
  };
  const code = codeOfCallback(project, tie);
  return code.length > 0 && code.flatMap(callsIn).every(isSetter);
}

/** Whether a callee is one of the functions that the owner was given, or comes from a hook that was given those. */
function isCallers(project: Project, { expression }: Call): boolean {
  const owner = componentAround(project, expression);
  const isGiven = (node: ts.Expression): boolean => {
    const { root } = resolveTerm(project, { node });
    const parameter = typeof root === 'object' && (ts.isBindingElement(root) ? root.parent.parent : root);
    return !!parameter && ts.isParameter(parameter) && !(owner && contains(owner, parameter.parent.parent));
  };
  const { root, path } = resolveTerm(project, { node: expression });
  const isFromHook = typeof root === 'object' && isCall(root) && path.length > 0 && !!root.arguments?.some(isGiven);
  return !follows('endsWithOwner', lastName(expression)) && (isFromHook || (path.length <= 1 && isGiven(expression)));
}

function startsMore(project: Project, call: Call): boolean {
  return (
    project.contracts.callees.of(call).behaviour?.returns === 'owned' ||
    registrationsOf(project, call).some((each) => !isRemoval(each))
  );
}

/** @param isInEffect whether an effect starts it, and so may start it again as soon as it is cleaned up */
export function evidenceForKeptTimer(project: Project, tie: ValueTie, isInEffect: boolean): Evidence {
  if (onlyResetsState(project, tie) || checksOnOwner(project, tie)) return 'brief';
  // An object with its own way to cancel, such as a debounced function, is made to be told of its owner's end.
  if (!tie.resource.releasedBy) return 'cancelled';
  const code = codeOfCallback(project, tie);
  const calls = code.flatMap(callsIn);
  const delay = tie.call.arguments?.[1];
  // A callback that waits for its work is more often a save, which is wanted even after its owner's end.
  const isFelt = delay
    ? mayBeLong(project, delay) && !code.some(isAsync)
    : isInEffect && calls.some((call) => isCallers(project, call));
  return isFelt || calls.some((call) => startsMore(project, call)) ? 'cancelled' : 'brief';
}
