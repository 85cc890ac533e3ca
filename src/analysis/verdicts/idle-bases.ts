// Whether a call in a base's teardown has anything to work on, in an instance of one subclass.
import { follows } from '../../contracts/conventions.js';
import { valuesOfField } from '../../contracts/fields.js';
import { isHook } from '../../contracts/teardowns.js';
import { constantOf } from '../../flow/facts.js';
import {
  callsIn,
  descendants,
  fieldOf,
  isAccess,
  isThis,
  lastName,
  receiverOf,
  type Call,
} from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Project } from '../core/context.js';
import { callsNamed } from '../origins/callers.js';
import { functionsAt } from '../origins/function-values.js';

/** The places that give a field a value, or add to the list in it. */
function fillingsOf(type: ts.ClassLikeDeclaration, field: string): ts.Node[] {
  const isEmpty = (value: ts.Expression): boolean =>
    !!constantOf(value) || (ts.isArrayLiteralExpression(value) && !value.elements.length);
  const adds = (call: Call): boolean =>
    follows('stores', lastName(call.expression)) && fieldOf(receiverOf(call) ?? call) === field;
  return [...valuesOfField(type, field).filter((value) => !isEmpty(value)), ...callsIn(type).filter(adds)];
}

/** Whether a field is filled only by methods that neither the subclass, its bases nor any other code calls. */
function staysEmpty(project: Project, type: ts.ClassLikeDeclaration, field: string | undefined): boolean {
  const { callees, declarations, symbols } = project.contracts;
  const line = declarations.lineOf(type);
  const named = new Set(line.flatMap((each) => descendants(each, isAccess)).map(fieldOf));
  const isUnused = (filling: ts.Node): boolean => {
    const member = ts.findAncestor(filling, ts.isClassElement);
    const name = member && ts.isMethodDeclaration(member) ? symbols.memberName(member) : undefined;
    if (name === undefined || named.has(name) || isHook(project.contracts, type, 'setUp', name)) return false;
    const isFromOutside = (call: Call): boolean =>
      !isThis(receiverOf(call) ?? call) && callees.of(call).declaration === member;
    return !callsNamed(project)(name).some(isFromOutside);
  };
  const fillings = field === undefined ? [] : line.flatMap((each) => fillingsOf(each, field));
  return fillings.length > 0 && fillings.every(isUnused);
}

export function hasWorkIn(project: Project, type: ts.ClassLikeDeclaration, call: Call): boolean {
  const receiver = receiverOf(call);
  if (!receiver) return true;
  if (project.contracts.types.isAny(receiver)) return false;
  const helpers = isThis(receiver) ? functionsAt(project, call.expression) : [];
  const read = helpers.flatMap((each) => descendants(each, isAccess)).flatMap((each) => fieldOf(each) ?? []);
  return (read.length ? read : [fieldOf(receiver)]).some((field) => !staysEmpty(project, type, field));
}
