// Code that sees to it that something is started only once means it to go on: a cleanup would end it for good.
import { routineAround } from '../../../utils/functions.js';
import {
  assignmentsIn,
  callsIn,
  contains,
  descendants,
  isAssignment,
  outermost,
  rootOf,
  type Call,
} from '../../../utils/syntax.js';
import { ts } from '../../../utils/typescript.js';
import type { LintedFile } from '../../support/run.js';

/** The state that a call sets, as `setReady(true)` does `ready`. */
function stateSetBy({ project }: LintedFile, { expression }: Call): ts.Node | undefined {
  const element = ts.isIdentifier(expression) ? project.lowering.resolve(expression)?.parent : undefined;
  const pair = element && ts.isArrayBindingPattern(element.parent) ? element.parent.elements : undefined;
  return pair && pair[1] === element ? pair[0] : undefined;
}

function testOf(node: ts.Node): ts.Expression | undefined {
  if (ts.isIfStatement(node)) return node.expression;
  return ts.isConditionalExpression(node) ? node.condition : undefined;
}

function isLatchedIn(file: LintedFile, routine: ts.Node, call: Call): boolean {
  const isOwn = (node: ts.Node): boolean => routineAround(node) === routine;
  const isOutside = (place: ts.Expression): boolean => {
    const root = rootOf(place);
    const declared = ts.isIdentifier(root) ? file.project.lowering.resolve(root) : undefined;
    return !declared || !contains(routine, declared);
  };
  const assigned = assignmentsIn(routine).filter((each) => isOwn(each) && isOutside(each.left));
  const states = callsIn(routine).flatMap((each) => (isOwn(each) ? (stateSetBy(file, each) ?? []) : []));
  const written = new Set([...assigned.map(({ left }) => left), ...states].map((each) => each.getText()));
  const decides = (branch: ts.Node): boolean =>
    contains(branch, call) || (branch.end <= call.pos && descendants(branch, ts.isReturnStatement).some(isOwn));
  const tests = descendants(routine, (each): each is ts.Node => !!testOf(each) && isOwn(each) && decides(each));
  const reads = tests
    .flatMap((each) => testOf(each) ?? [])
    .flatMap((test) => [test, ...descendants(test, ts.isExpression)]);
  return reads.some((each) => written.has(each.getText()));
}

/** Whether a call, in an owner that may run again, is made only if a flag is clear that the same code then sets. */
export function isLatched(file: LintedFile, call: Call, owner: ts.Node): boolean {
  const { parent } = outermost(call);
  if (isAssignment(parent) && parent.operatorToken.kind !== ts.SyntaxKind.EqualsToken) return true;
  for (let routine = routineAround(call); contains(owner, routine); routine = routineAround(routine)) {
    if (isLatchedIn(file, routine, call)) return true;
    if (routine === owner) break;
  }
  return false;
}
