// Which code a value stands for, and all that running some code can lead to.
import { follows, isRemoverName } from '../../contracts/conventions.js';
import { valuesOfField } from '../../contracts/fields.js';
import {
  classOfThis,
  hasBody,
  implementationOf,
  parameterAt,
  resultsOf,
  routineAround,
  signatureOf,
  type Routine,
} from '../../utils/functions.js';
import { addTo, memoize, memoizeWeakly } from '../../utils/memo.js';
import {
  assignmentsIn,
  choicesOf,
  contains,
  descendants,
  isAccess,
  isCall,
  isClosure,
  isConditional,
  isSelf,
  isSuper,
  keyOfAccess,
  keyOfName,
  lastName,
  receiverOf,
  unwrap,
  type Call,
} from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Project } from '../core/context.js';

const MAX_STEPS = 6;

const methodsOf = memoizeWeakly(({ contracts }: Project) =>
  memoize(({ members }: ts.ClassLikeDeclaration) => {
    const methods = new Map<string | undefined, ts.Node[]>();
    for (const member of members) if (hasBody(member)) addTo(methods, contracts.symbols.memberName(member), member);
    return methods;
  }),
);

/** The code of the members of this name, for the `this` at a node: a class and its bases, or an object of options. */
function membersNamed(project: Project, at: ts.Node, name: string): ts.Node[] {
  const type = classOfThis(at);
  if (!type) {
    const literal = ts.findAncestor(
      at,
      (each) => ts.isObjectLiteralExpression(each) && !ts.isPropertyAssignment(each.parent),
    );
    const members = literal ? descendants(literal, ts.isObjectLiteralElementLike) : [];
    return members.flatMap((each) =>
      each.name && keyOfName(each.name) === name ? (implementationOf(each) ?? []) : [],
    );
  }
  const classes = project.contracts.declarations.lineOf(type).slice(isAccess(at) && isSuper(at.expression) ? 1 : 0);
  return classes.flatMap((each) => [...(methodsOf(project)(each).get(name) ?? []), ...valuesOfField(each, name)]);
}

function ofName(project: Project, declared: ts.Identifier | undefined, steps: number): Routine[] {
  const declaration = declared?.parent;
  if (!declaration) return [];
  if (ts.isFunctionDeclaration(declaration) || ts.isFunctionExpression(declaration))
    return declaration.body ? [declaration] : [];
  if (!ts.isVariableDeclaration(declaration)) return [];
  const assignments = declaration.parent.flags & ts.NodeFlags.Const ? [] : assignmentsIn(routineAround(declaration));
  const assigned = assignments.filter(
    ({ left }) => ts.isIdentifier(left) && project.lowering.resolve(left) === declared,
  );
  return [declaration.initializer, ...assigned.map(({ right }) => right)].flatMap((value) =>
    functionsAt(project, value, steps),
  );
}

/** What the result of a function in sight runs: the closures that it returns, and the arguments that those may name. */
function madeBy(maker: Routine, { arguments: given }: Call): readonly ts.Expression[] {
  const results = hasBody(maker) ? resultsOf(maker).map(unwrap) : [];
  if (!results.length || !results.every(isClosure)) return given ?? [];
  const named = new Set(results.flatMap((each) => descendants(each, ts.isIdentifier)).map(({ text }) => text));
  const hasHelpers = descendants(maker, hasBody).some((each) => !results.some((result) => contains(result, each)));
  const isRun = (_: ts.Expression, at: number): boolean =>
    hasHelpers || named.has(parameterAt(signatureOf(maker), at)?.name.getText() ?? '');
  return [...results, ...(given ?? []).filter(isRun)];
}

/** The functions that a value is, wraps or has inside it. */
export function functionsAt(project: Project, value: ts.Node | undefined, before = 0): Routine[] {
  if (!value || before > MAX_STEPS) return [];
  const node = ts.isExpression(value) ? unwrap(value) : value;
  const inside = (each: ts.Node | undefined): Routine[] => functionsAt(project, each, before + 1);
  if (hasBody(node)) return [node];
  if (ts.isIdentifier(node)) return ofName(project, project.lowering.resolve(node), before + 1);
  if (ts.isPropertyAssignment(node)) return inside(node.initializer);
  if (ts.isShorthandPropertyAssignment(node)) return inside(node.name);
  if (ts.isObjectLiteralExpression(node)) return node.properties.flatMap(inside);
  if (ts.isArrayLiteralExpression(node)) return node.elements.flatMap(inside);
  if (isAccess(node))
    return isSelf(unwrap(node.expression)) ? membersNamed(project, node, keyOfAccess(node)).flatMap(inside) : [];
  if (!isCall(node)) return choicesOf(node)?.flatMap(inside) ?? [];
  // What is made from a function, by `bind`, `debounce` or `useCallback`, runs it.
  if (follows('binds', lastName(node.expression))) return inside(receiverOf(node));
  const [maker, other] = ts.isIdentifier(node.expression) ? inside(node.expression) : [];
  return (maker && !other ? madeBy(maker, node) : (node.arguments ?? [])).flatMap(inside);
}

/** The variables and members that a routine's own code names. A handler that is only being taken off is not run. */
function namesIn(routine: Routine): ts.Expression[] {
  const names: ts.Expression[] = [];
  const isTakenOff = ({ parent }: ts.Node): boolean =>
    isCall(parent) && isRemoverName(lastName(parent.expression) ?? '');
  const visit = (node: ts.Node): void => {
    if (ts.isIdentifier(node) || (isAccess(node) && isSelf(unwrap(node.expression)))) {
      if (!isTakenOff(node) || (node.parent as Call).expression === node) names.push(node);
    } else if (ts.isPropertyAccessExpression(node)) visit(node.expression);
    else if (!ts.isFunctionLike(node) && !ts.isTypeNode(node)) node.forEachChild(visit);
  };
  const code = ts.isSourceFile(routine) ? routine : signatureOf(routine)?.body;
  if (code) visit(code);
  return names;
}

const namedBy = memoizeWeakly((project: Project) =>
  memoize((routine: Routine): readonly Routine[] => [
    ...(ts.isClassLike(routine) ? [] : project.lowering.outlineOf(routine).nested),
    ...namesIn(routine).flatMap((name) => functionsAt(project, name)),
  ]),
);

/** The routines, and every function that is written in one of them or named there. */
export function reachedFrom(project: Project, routines: readonly Routine[]): Routine[] {
  const reached = new Set(routines);
  for (const routine of reached) for (const each of namedBy(project)(routine)) reached.add(each);
  return [...reached];
}

const firstReturnOf = memoizeWeakly((routine: Routine) =>
  descendants(routine, ts.isReturnStatement).find((each) => routineAround(each) === routine),
);

/** Whether a call is made each time that its function runs. */
export function isUnguarded(call: ts.Node): boolean {
  const exit = firstReturnOf(routineAround(call));
  return !isConditional(call) && !(exit && exit.end <= call.pos);
}

/** The routines, and every function that they are sure to call. */
export function surelyRunBy(project: Project, routines: readonly Routine[]): Routine[] {
  const run = new Set(routines);
  for (const routine of run) {
    const calls = project.lowering.outlineOf(routine).calls.filter(isUnguarded);
    for (const each of calls.flatMap(({ expression }) => functionsAt(project, expression))) run.add(each);
  }
  return [...run];
}

/** A piece of code, if it is a routine, and all the routines that are written inside it. */
export const routinesIn = memoizeWeakly((scope: ts.Node): readonly Routine[] => {
  const isRoutine = (node: ts.Node): node is Routine =>
    ts.isSourceFile(node) || ts.isClassLike(node) || (hasBody(node) && !ts.isConstructorDeclaration(node));
  return [scope, ...descendants(scope, isRoutine)].filter(isRoutine);
});
