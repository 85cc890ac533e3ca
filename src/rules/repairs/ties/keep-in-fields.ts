// Keeps things for the teardown of a class, in fields.
import { reachedFrom } from '../../../analysis/origins/function-values.js';
import { follows } from '../../../contracts/conventions.js';
import { declarationOfField, valuesOfField } from '../../../contracts/fields.js';
import { constructorOf, implementationOf, routineAround } from '../../../utils/functions.js';
import {
  assignmentsIn,
  descendants,
  fieldOf,
  isClosure,
  isSelf,
  isThis,
  lastName,
  receiverOf,
} from '../../../utils/syntax.js';
import { ts } from '../../../utils/typescript.js';
import type { LintedFile } from '../../support/run.js';
import { indentOf, isJavaScript, spanOf } from '../layout.js';
import { numbered } from '../names.js';
import type { Patch } from '../patch.js';
import { isConstantAt } from './constants.js';
import type { Keeper } from './keeper.js';
import { canMoveTo } from './scope.js';
import { isSetUpHook } from './teardown.js';
import { writeTypeOfId } from './write-type.js';
import { writeValue } from './write-value.js';

interface NewField {
  readonly stem: string;
  readonly isReadonly: boolean;
  /** Its type or its initialiser. */
  readonly rest: string;
}

function indentOfMembers(type: ts.ClassLikeDeclaration): string {
  return indentOf(type.members[0] ?? type);
}

/** Whether the class, a base or a subclass has a member of this name. */
function isTaken({ project: { contracts } }: LintedFile, type: ts.ClassLikeDeclaration, name: string): boolean {
  const { symbols, declarations, sources } = contracts;
  const family = sources
    .filter(({ text }) => text.includes(name))
    .flatMap((source) => descendants(source, ts.isClassLike))
    .filter((each) => declarations.lineOf(each).includes(type));
  const word = new RegExp(`[.#]${name}\\b`);
  return [type, ...family].some(
    (each) => symbols.membersOf(symbols.instanceTypeOf(each)).has(name) || word.test(each.getText()),
  );
}

/** Whether a field's initialiser may run the class's methods, and so needs a new field to come before it. */
function isEager({ initializer }: ts.PropertyDeclaration): boolean {
  return (
    !!initializer &&
    !isClosure(initializer) &&
    descendants(initializer, (each): each is ts.Node => isSelf(each)).length > 0
  );
}

/** Declares a private field in the class's own style, and gives the code that reads it. */
function addField(file: LintedFile, patch: Patch, type: ts.ClassLikeDeclaration, field: NewField): string {
  const hash = type.members.some(({ name }) => name && ts.isPrivateIdentifier(name)) ? '#' : '';
  const name = hash + numbered(field.stem, (each) => isTaken(file, type, each));
  const modifiers = isJavaScript(type) ? '' : `${hash ? '' : 'private '}${field.isReadonly ? 'readonly ' : ''}`;
  const fields = type.members.filter(ts.isPropertyDeclaration);
  const position = (fields.some(isEager) ? undefined : fields.at(-1)?.end) ?? type.members.pos;
  patch.addBelow(
    position,
    [`${modifiers}${name}${field.rest};`, ...(fields.length ? [] : [''])],
    indentOfMembers(type),
  );
  return `this.${name}`;
}

/** Whether the constructor of a base may reach some code, through an override, before the class's fields have their values. */
function mayRunBeforeFields(file: LintedFile, type: ts.ClassLikeDeclaration, code: ts.Node): boolean {
  const { project } = file;
  const { contracts } = project;
  const overrides = type.members.filter(ts.isMethodDeclaration).filter((method) => {
    const name = contracts.symbols.memberName(method) ?? '';
    const isInherited = contracts.symbols.inherited(type, name, ts.SyntaxKind.ExtendsKeyword).length > 0;
    return isInherited && !isSetUpHook(file, type, name);
  });
  return reachedFrom(
    project,
    overrides.flatMap((each) => implementationOf(each) ?? []),
  ).includes(routineAround(code));
}

/** Whether a handler is the same if it is made along with its object: a closure, or a method bound to that object. */
function canBeMadeEarly(file: LintedFile, value: ts.Expression, type: ts.ClassLikeDeclaration): boolean {
  if (mayRunBeforeFields(file, type, value)) return false;
  if (isClosure(value)) return canMoveTo(file, value, type);
  if (!ts.isCallExpression(value) || !follows('binds', lastName(value.expression))) return false;
  const method = receiverOf(value);
  const field = method && fieldOf(method);
  const isMethod = field !== undefined && !valuesOfField(type, field).length && !declarationOfField(type, field);
  return !!method && isMethod && isConstantAt(file, method, type) && value.arguments.every(isThis);
}

/** The field that a parameter of the constructor is, or is put in for good. */
function fieldWith(file: LintedFile, value: ts.Identifier, type: ts.ClassLikeDeclaration): string | undefined {
  const { lowering, contracts } = file.project;
  const parameter = lowering.resolve(value)?.parent;
  const body = constructorOf(type)?.body;
  if (!body || !parameter || !ts.isParameter(parameter) || parameter.parent !== body.parent) return undefined;
  if (!isConstantAt(file, value, body.parent)) return undefined;
  if (ts.isParameterPropertyDeclaration(parameter, parameter.parent))
    return valuesOfField(type, value.text).length ? undefined : `this.${value.text}`;
  const isStore = ({ left, right, parent }: ts.BinaryExpression): boolean =>
    parent.parent === body &&
    ts.isIdentifier(right) &&
    lowering.resolve(right)?.parent === parameter &&
    valuesOfField(type, fieldOf(left) ?? '').length === 1 &&
    contracts.types.at(left) === contracts.types.at(right);
  return assignmentsIn(body).find(isStore)?.left.getText();
}

export function keepInFields(file: LintedFile, patch: Patch, type: ts.ClassLikeDeclaration, place: ts.Node): Keeper {
  return {
    place,
    keep(value, stem) {
      if (ts.isIdentifier(value)) return fieldWith(file, value, type);
      const code = canBeMadeEarly(file, value, type) ? writeValue(file, value, indentOfMembers(type)) : undefined;
      if (code === undefined) return undefined;
      const field = addField(file, patch, type, { stem, isReadonly: true, rest: ` = ${code}` });
      patch.moveOut(spanOf(value), field);
      return field;
    },
    declare(call, stem) {
      const id = mayRunBeforeFields(file, type, call) ? undefined : writeTypeOfId(file, call, type);
      return (
        id &&
        addField(file, patch, type, { stem, isReadonly: false, rest: isJavaScript(type) ? '' : `: ${id} | undefined` })
      );
    },
  };
}
