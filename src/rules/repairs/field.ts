// What repairs need to know about a field that owns a resource.
import type { FieldLeak } from '../../analysis/core/findings.js';
import type { Summary } from '../../analysis/core/summary.js';
import { valuesOfField } from '../../contracts/fields.js';
import { isSetUp, isTeardown } from '../../contracts/teardowns.js';
import { classOfThis, implementationOf } from '../../utils/functions.js';
import { addTo, memoizeWeakly } from '../../utils/memo.js';
import { ANY } from '../../utils/paths.js';
import {
  descendants,
  fieldOf,
  isAccess,
  isAssignment,
  isCall,
  outermost,
  unwrapAwaited,
  type Access,
} from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { LintedFile } from '../support/run.js';
import type { Lines, Patch } from './patch.js';
import { writeRelease, type Releasable } from './write-release.js';

export interface Field {
  readonly name: string;
  readonly owner: ts.ClassLikeDeclaration;
  readonly holds: FieldLeak['holds'];
  /** Each `this.field` in the class. */
  readonly accesses: readonly Access[];
  /** The resource: the field's value, or one of its elements. */
  readonly value: Omit<Releasable, 'canAwait'>;
}

const accessesIn = memoizeWeakly((owner: ts.ClassLikeDeclaration) => {
  const byName = new Map<string | undefined, Access[]>();
  for (const access of descendants(owner, isAccess)) {
    if (classOfThis(access) === owner) addTo(byName, fieldOf(access), access);
  }
  return byName;
});

function storedBy(access: Access): ts.Expression | undefined {
  const { parent } = access;
  return isAssignment(parent) && parent.left === access ? parent.right : undefined;
}

function isInConstructorBody({ parent }: Access): boolean {
  const statement = parent.parent;
  return ts.isExpressionStatement(statement) && ts.isConstructorDeclaration(statement.parent.parent);
}

export function fieldFor(
  { project }: LintedFile,
  { subject, holds, resource }: Pick<FieldLeak, 'subject' | 'holds' | 'resource'>,
): Field | undefined {
  const { types } = project.contracts;
  const owner = ts.findAncestor(subject, ts.isClassLike);
  // In JavaScript, a field may be declared by its first assignment.
  const key = ts.isPropertyAccessExpression(subject) ? subject.name : subject;
  if (!owner || !ts.isMemberName(key) || holds === 'nested') return undefined;
  const accesses = accessesIn(owner).get(key.text) ?? [];
  const initial = ts.isPropertyDeclaration(key.parent) ? key.parent.initializer : undefined;
  const stored = valuesOfField(owner, key.text).map(unwrapAwaited);
  const acquisition = stored.find(isCall);
  // Such a field has no type yet where it is assigned.
  const whole = types.at(acquisition && types.isAny(key) ? outermost(acquisition) : key);
  const type = holds === 'one' ? whole : types.elementOf(whole);
  if (!type) return undefined;
  const isEverCleared = stored.some((each) => /^(null|undefined)$/.test(each.getText()));
  const isSet =
    ts.isParameter(key.parent) ||
    (!!initial && isCall(unwrapAwaited(initial))) ||
    accesses.some((each) => storedBy(each) && isInConstructorBody(each));
  const value = { text: `this.${key.text}`, type, resource, acquisition, mayBeUnset: isEverCleared || !isSet };
  return { name: key.text, owner, holds, accesses, value };
}

/** The methods that name the field. */
export function usersOf({ accesses, owner }: Field): ts.ClassElement[] {
  const members = accesses.map((access) => ts.findAncestor(access, ({ parent }) => parent === owner));
  return [...new Set(members as ts.ClassElement[])].filter((member) => !ts.isConstructorDeclaration(member));
}

/** What a method does with the resource that the field holds. */
export function effectOf({ project }: LintedFile, member: ts.ClassElement, field: Field): Summary | undefined {
  const code = implementationOf(member);
  const path = field.holds === 'one' ? [field.name] : [field.name, ANY];
  const { resource } = field.value;
  return code && project.summaryOf(code, { slot: 'this', path, role: 'self', resource, isAnnotated: false });
}

/** The code that releases the field's value, or each of its elements. */
export function writeFieldRelease(file: LintedFile, patch: Patch, field: Field, canAwait: boolean): Lines | undefined {
  const { holds, value, accesses } = field;
  if (holds === 'one') {
    const release = writeRelease(file, patch, { ...value, canAwait });
    return release ? [release] : undefined;
  }
  const { types } = file.project.contracts;
  const release = writeRelease(file, patch, { ...value, text: 'each', mayBeUnset: false, canAwait });
  const isOptional = accesses.some((access) => !types.isAlwaysObject(access));
  const elements = holds === 'values' ? `${value.text}${isOptional ? '?' : ''}.values()` : value.text;
  return release ? [`for (const each of ${elements}${isOptional ? ' ?? []' : ''}) ${release}`] : undefined;
}

/** Where a method that may run at any time overwrites the field, or drops one of its elements. */
export function lossesOf(file: LintedFile, field: Field): ts.Node[] {
  const { contracts } = file.project;
  return usersOf(field).flatMap((member) => {
    const name = contracts.symbols.memberName(member) ?? '';
    const runsOnce = isSetUp(contracts, field.owner, name) || isTeardown(contracts, field.owner, name);
    const loss = runsOnce ? undefined : effectOf(file, member, field)?.loss;
    return loss && member.pos <= loss.pos && loss.end <= member.end ? [loss] : [];
  });
}
