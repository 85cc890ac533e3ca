// Where a method that anyone may call, at any time, loses what a field holds.
import { follows } from '../../contracts/conventions.js';
import { isOnSelf } from '../../contracts/method-bodies.js';
import { isSetUp } from '../../contracts/teardowns.js';
import { classOfThis, routineAround, type Routine } from '../../utils/functions.js';
import { ANY } from '../../utils/paths.js';
import {
  callsIn,
  descendants,
  fieldOf,
  isAccess,
  isAssignment,
  isInLoop,
  isPublic,
  outermost,
  receiverOf,
  type Call,
} from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Project } from '../core/context.js';
import { callsNamed } from '../origins/callers.js';
import { provenanceOf } from '../origins/provenance.js';
import { isInTest } from '../origins/test-code.js';
import type { Holding } from '../owners/holdings.js';
import type { Members, Method } from '../owners/members.js';
import { droppedBy } from './dropped-elements.js';

function isWritten(access: ts.Node): boolean {
  const { parent } = access;
  if (isAssignment(parent)) return parent.left === access;
  return (
    ts.isPostfixUnaryExpression(parent) ||
    (ts.isPrefixUnaryExpression(parent) && parent.operator !== ts.SyntaxKind.ExclamationToken)
  );
}

function isTested(access: ts.Node): boolean {
  const statement = ts.findAncestor(outermost(access), (each) => !ts.isExpression(each));
  return !!statement && (ts.isIfStatement(statement) || ts.isSwitchStatement(statement));
}

function isEarlyExit(test: ts.Node): boolean {
  const { parent } = outermost(test);
  const branch = ts.isIfStatement(parent) ? parent.thenStatement : undefined;
  return !!branch && (ts.isBlock(branch) ? branch.statements : [branch]).some(ts.isReturnStatement);
}

/** Whether a method asks its object, or tests a flag or a counter, in a way that may keep it from running twice. */
function isGuarded({ code }: Method, field: string): boolean {
  const others = descendants(code, isAccess).filter((access) => (fieldOf(access) ?? field) !== field);
  const written = new Set(others.filter(isWritten).map(fieldOf));
  const isStarted = (name: string | undefined): boolean =>
    follows('showsState', name) && !follows('changesByItself', name);
  const asksItself = callsIn(code).some((call) => isOnSelf(call) && isEarlyExit(call));
  return (
    asksItself ||
    others
      .filter(isTested)
      .map(fieldOf)
      .some((name) => written.has(name) || isStarted(name))
  );
}

/** Whether a call is made on an object that is still new, or by a caller that is being set up. */
function isAtBirth(project: Project, call: Call): boolean {
  const [caller, receiver] = [routineAround(call), receiverOf(call)];
  if (isInLoop(call) || !receiver) return false;
  const type = classOfThis(call);
  const isSettingUp =
    !!type && ts.isMethodDeclaration(caller) && isSetUp(project.contracts, type, caller.name.getText());
  return ts.isClassLike(caller) || isSettingUp || provenanceOf(project, receiver, caller) === 'made';
}

export function lossesOf(members: Members, holding: Holding): ts.Node[] {
  const { field, path, deposits, twins, isDeclared, isAnnotated } = holding;
  if (twins.length || (path.length > 1 && !isDeclared)) return [];
  // A base calls its hooks in an order that is out of sight.
  const repeats = (method: Method | undefined): method is Method =>
    !!method &&
    (isAnnotated || !members.isInherited(method.name)) &&
    (isDeclared || !isSetUp(members.project.contracts, members.type, method.name)) &&
    !members.teardowns.includes(method) &&
    !isGuarded(method, field);
  // A public method runs in the order that its callers give it, if those are its own class or one that sets it up.
  const isEntry = ({ name, node }: Method): boolean => {
    const calls = isAnnotated ? [] : callsNamed(members.project)(name);
    const others = calls.filter((call) => !isOnSelf(call) && !!receiverOf(call) && !isInTest(members.project, call));
    const isOnlyOwn = calls.length > 0 && calls.every(isOnSelf);
    return (
      isPublic(node) && !isOnlyOwn && !(others.length === 1 && others.every((call) => isAtBirth(members.project, call)))
    );
  };
  const lossIn = (routine: Routine): ts.Node | undefined => members.summaryOf(routine, holding).loss;
  const writers = members
    .usersOf(field)
    .filter((routine) => members.methods.has(routine) && lossIn(routine) && repeats(members.methods.get(routine)));
  const entries = members
    .withCallers(writers, (method) => !isEntry(method) && repeats(method))
    .filter((routine) => {
      const method = members.methods.get(routine);
      return repeats(method) && isEntry(method);
    });
  const isHere = (loss: ts.Node): boolean => !!ts.findAncestor(loss, (node) => writers.includes(node as Routine));
  // With no annotation, a field that is merely emptied has often closed by itself.
  const overwritten = [...new Set(entries.flatMap((routine) => lossIn(routine) ?? []))].filter(
    (loss) => isHere(loss) && (isAnnotated || deposits.some(({ store }) => store === loss)),
  );
  const methods =
    isDeclared && path[1] === ANY ? members.usersOf(field).filter((each) => members.methods.has(each)) : [];
  return [...overwritten, ...methods.flatMap((method) => droppedBy(members, holding, method))];
}
