// What the code of a class puts in its fields, as far as its syntax shows.
import { classOfThis, constructorOf, parametersOf } from '../utils/functions.js';
import { addTo, memoizeWeakly } from '../utils/memo.js';
import { descendants, fieldOf, isAssignment, keyOfName } from '../utils/syntax.js';
import { ts } from '../utils/typescript.js';

const assignmentsTo = memoizeWeakly((type: ts.ClassLikeDeclaration) => {
  const values = new Map<string | undefined, ts.Expression[]>();
  for (const member of type.members) {
    if (ts.isPropertyDeclaration(member) && member.initializer)
      addTo(values, keyOfName(member.name), member.initializer);
  }
  for (const { left, right } of descendants(type, isAssignment)) {
    if (fieldOf(left) !== undefined && classOfThis(left) === type) addTo(values, fieldOf(left), right);
  }
  return values;
});

/** A field's initialiser, and all that the class assigns to it. */
export function valuesOfField(type: ts.ClassLikeDeclaration, field: string): readonly ts.Expression[] {
  return assignmentsTo(type).get(field) ?? [];
}

/** The property or the constructor's parameter that declares a field in this very class. */
export function declarationOfField(
  type: ts.ClassLikeDeclaration,
  field: string,
): ts.PropertyDeclaration | ts.ParameterDeclaration | undefined {
  const isNamed = ({ name }: ts.NamedDeclaration): boolean =>
    !!name && ts.isPropertyName(name) && keyOfName(name) === field;
  const properties = parametersOf(constructorOf(type)).filter((each) =>
    ts.isParameterPropertyDeclaration(each, each.parent),
  );
  return type.members.filter(ts.isPropertyDeclaration).find(isNamed) ?? properties.find(isNamed);
}
