// Whether a routine may have anything to follow, judged from its outline. Each test here errs on the
// side of yes: `find-origins.ts` and `triggers.ts` decide.
import { follows, isReleaseName } from '../../contracts/conventions.js';
import { argumentAround, implementationOf, parametersOf, signatureOf, type Routine } from '../../utils/functions.js';
import {
  fieldOf,
  inputsOfCall,
  isAccess,
  isCall,
  isClosure,
  isSuper,
  keyOfName,
  lastName,
  outermost,
  receiverOf,
  unwrap,
  type Call,
} from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Project } from '../core/context.js';
import { HELPER_DEPTH } from './ended-values.js';
import { releaseOfElement, testifiedResult } from './testimony.js';
import { destructuredCleanupOf, givesUndo } from './undo-functions.js';

const CONSUMERS = new Set([
  ts.SyntaxKind.IfStatement,
  ts.SyntaxKind.WhileStatement,
  ts.SyntaxKind.PrefixUnaryExpression,
  ts.SyntaxKind.VoidExpression,
  ts.SyntaxKind.ThrowStatement,
  ts.SyntaxKind.TemplateSpan,
  ts.SyntaxKind.SpreadElement,
  ts.SyntaxKind.SpreadAssignment,
  ts.SyntaxKind.ElementAccessExpression,
]);

/** Whether the syntax of a call shows that it gives nothing to release, so that the checker need not be asked. */
export function isResultSettled({ contracts }: Project, call: Call, needsReturned: boolean): boolean {
  const { producers } = contracts.models.index;
  const name = lastName(call.expression);
  if (follows('givesPlainData', name) || (ts.isNewExpression(call) && follows('isPlainClass', name))) return true;
  const value = outermost(call);
  const { parent } = value;
  if (ts.isExpressionStatement(parent))
    return (
      isSuper(call.expression) || ((isReleaseName(name) || follows('isCommand', name)) && !producers.has(name ?? ''))
    );
  if (ts.isReturnStatement(parent) || ts.isArrowFunction(parent)) return !needsReturned;
  if (ts.isConditionalExpression(parent)) return parent.condition === value;
  return CONSUMERS.has(parent.kind) || (ts.isBinaryExpression(parent) && isComputation(parent.operatorToken.kind));
}

/** Whether a call stands where one that never returns would. */
export function mayBeLast(call: Call): boolean {
  const { parent } = outermost(call);
  const name = lastName(call.expression);
  const isValueUsed =
    ts.isCallOrNewExpression(parent) ||
    isAccess(parent) ||
    ts.isVariableDeclaration(parent) ||
    ts.isPropertyAssignment(parent);
  return (
    ts.isCallExpression(call) &&
    !isValueUsed &&
    (follows('mayRaise', name) || (!follows('givesPlainData', name) && !follows('relays', name)))
  );
}

function isComputation(operator: ts.SyntaxKind): boolean {
  return operator >= ts.SyntaxKind.LessThanToken && operator <= ts.SyntaxKind.CaretToken;
}

/** An object literal with a dispose method of its own. */
export function mayDispose({ properties }: ts.ObjectLiteralExpression): boolean {
  return properties.some((property) => {
    const { name } = property;
    if (!name || !(ts.isComputedPropertyName(name) || follows('disposes', keyOfName(name)))) return false;
    return (
      !!implementationOf(property) || (ts.isPropertyAssignment(property) && ts.isCallExpression(property.initializer))
    );
  });
}

function mayGive(project: Project, call: Call): boolean {
  const { callees, calls, resources } = project.contracts;
  const isAcquiring = (argument: ts.Expression): boolean => {
    const callback = unwrap(argument);
    return isClosure(callback) && mayAcquire(project, callback, true);
  };
  if (follows('relays', lastName(call.expression)) && call.arguments?.some((each) => isClosure(each)))
    return call.arguments.some(isAcquiring);
  const { behaviour, body, declaration } = callees.of(call);
  const returns = behaviour?.returns;
  if (returns === 'owned' || returns === 'temporary' || returns === 'shared' || returns === 'borrowed') return true;
  const type = returns ? undefined : calls.resultTypeOf(call);
  if (type && (resources.of(type) ?? (body && resources.mayBeInside(type)))) return true;
  if (
    !returns &&
    (givesUndo(project, call) || (destructuredCleanupOf(project, call) ?? testifiedResult(project, call)))
  )
    return true;
  return !!(behaviour?.callbacks ?? (body && declaration?.typeParameters)) && !!call.arguments?.some(isAcquiring);
}

export function mayAcquire(project: Project, routine: Routine, needsReturned: boolean): boolean {
  const { calls, literals, loops } = project.lowering.outlineOf(routine);
  if (loops.some((loop) => releaseOfElement(project, loop))) return true;
  if (project.contracts.annotations.exist || literals.some(mayDispose)) return true;
  return calls.some((call) => !isResultSettled(project, call, needsReturned) && mayGive(project, call));
}

/** Whether something may be released or moved. For a field, that matters only if the routine also does more with it. */
function mayMisuse(project: Project, routine: Routine): boolean {
  const { fields, hasOther } = project.endedBy(routine, HELPER_DEPTH);
  if (hasOther || !fields.size) return hasOther;
  const released = new Set<string>();
  return project.lowering.outlineOf(routine).calls.some((call) =>
    inputsOfCall(call).some((input) => {
      const field = fieldOf(input);
      if (field === undefined || !fields.has(field)) return false;
      return !isReleaseName(lastName(call.expression)) || released.has(field) || !released.add(field);
    }),
  );
}

/** Whether a call is a method of what a model says is an owned result, as in `pool.connect().then(…)`. */
export function isChainedToOwned({ contracts }: Project, call: Call): boolean {
  const receiver = receiverOf(call);
  const isNamed =
    !!receiver && isCall(receiver) && contracts.models.index.producers.has(lastName(receiver.expression) ?? '');
  return isNamed && contracts.callees.of(receiver).behaviour?.returns === 'owned';
}

function mayBeLentTo(project: Project, routine: Routine): boolean {
  const around = parametersOf(signatureOf(routine)).length ? argumentAround(routine) : undefined;
  const name = around && lastName(around.call.expression);
  if (!around || follows('givesPlainData', name) || follows('listens', name)) return false;
  if (follows('relays', name)) return isChainedToOwned(project, around.call);
  const { callees, calls } = project.contracts;
  const { body } = callees.of(around.call);
  const given = calls.callbackAt(around.call, around.position, around.property)?.parameters ?? [];
  return (
    given.some((kind) => kind === 'owned' || kind === 'borrowed' || kind === 'managed') ||
    (!!body && project.endedBy(body, 1).hasOther) ||
    (!!body && project.lowering.outlineOf(body).hasUsing)
  );
}

/** The names of the arrays that a routine may reorder. */
export function reorderedIn({ lowering, contracts }: Project, routine: Routine): (string | undefined)[] {
  const { calls, truncations } = lowering.outlineOf(routine);
  const reorders = calls.filter((call) => contracts.models.index.reorderers.has(lastName(call.expression) ?? ''));
  return [
    ...reorders.flatMap((call) => receiverOf(call) ?? []),
    ...truncations.map(({ expression }) => expression),
  ].map(lastName);
}

function mayIterate({ lowering }: Project, routine: Routine, names: ReadonlySet<string | undefined>): boolean {
  const { calls, loops } = lowering.outlineOf(routine);
  const isNamed = (collection: ts.Expression | undefined): boolean => !!collection && names.has(lastName(collection));
  const visits = (call: Call): boolean =>
    isNamed(receiverOf(call)) && !!call.arguments?.some((each) => isClosure(unwrap(each)));
  const walks = (source: ts.Expression): boolean => isNamed(ts.isCallExpression(source) ? receiverOf(source) : source);
  return names.size > 0 && (loops.some(({ expression }) => walks(unwrap(expression))) || calls.some(visits));
}

export function isRelevant(project: Project, routine: Routine, reordered: ReadonlySet<string | undefined>): boolean {
  const { hasUsing, properties } = project.lowering.outlineOf(routine);
  const readsTemporary = [...project.contracts.models.index.temporaries].some((name) => properties.has(name));
  return (
    hasUsing ||
    readsTemporary ||
    mayIterate(project, routine, reordered) ||
    mayAcquire(project, routine, false) ||
    mayBeLentTo(project, routine) ||
    mayMisuse(project, routine)
  );
}
