// Where the rest of the program calls a function or makes an instance. Files are searched only for the name in question.
import { declarationsOf } from '../../contracts/symbols.js';
import { classOfThis } from '../../utils/functions.js';
import { addTo, memoize, memoizeWeakly, remember } from '../../utils/memo.js';
import {
  callsIn,
  descendants,
  destinationAt,
  isAccess,
  isCall,
  isClosure,
  lastName,
  outermost,
  type Call,
} from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Project } from '../core/context.js';
import { isInTest } from './test-code.js';

export const namesIn = memoizeWeakly((file: ts.SourceFile) => descendants(file, ts.isIdentifier));

const filesByName = memoizeWeakly<Project, Map<string, ts.SourceFile[]>>(() => new Map());

function filesThatSay(project: Project, name: string): ts.SourceFile[] {
  return remember(filesByName(project), name, () =>
    project.contracts.sources.filter(({ text }) => text.includes(name)),
  );
}

export function mentionsInProgram(project: Project, name: string): ts.Identifier[] {
  return filesThatSay(project, name).flatMap((file) => namesIn(file).filter(({ text }) => text === name));
}

const callsByName = memoizeWeakly((file: ts.SourceFile) => {
  const groups = new Map<string | undefined, Call[]>();
  for (const call of callsIn(file)) addTo(groups, lastName(call.expression), call);
  return groups;
});

export const callsNamed = memoizeWeakly((project: Project) => {
  const known = new Map<string, Call[]>();
  return (name: string) =>
    remember(known, name, () => filesThatSay(project, name).flatMap((file) => callsByName(file).get(name) ?? []));
});

const classesIn = memoizeWeakly((file: ts.SourceFile) => descendants(file, ts.isClassLike));

function heirsOf(project: Project, type: ts.ClassLikeDeclaration, name: string): ts.ClassLikeDeclaration[] {
  const namesBase = ({ heritageClauses }: ts.ClassLikeDeclaration): boolean =>
    !!heritageClauses?.some(({ types }) => types.some(({ expression }) => lastName(expression) === name));
  return filesThatSay(project, name)
    .flatMap(classesIn)
    .filter((each) => namesBase(each) && project.contracts.declarations.lineOf(each)[1] === type);
}

/** The places that make an instance of a class or of an heir. There are none if other code makes one out of sight. */
export const constructionsOf = memoizeWeakly((project: Project) => {
  const find = memoize((type: ts.ClassLikeDeclaration): Call[] => {
    const name = type.name?.text;
    if (name === undefined) return [];
    const isMadeHere = (call: Call): boolean =>
      ts.isNewExpression(call) &&
      declarationsOf(project.contracts.symbols.at(call.expression)).includes(type) &&
      !isInTest(project, call);
    const ofHeirs = heirsOf(project, type, name)
      .filter((heir) => !isInTest(project, heir) && !project.contracts.declarations.lineOf(type).includes(heir))
      .map(find);
    return ofHeirs.every(({ length }) => length)
      ? [...callsNamed(project)(name).filter(isMadeHere), ...ofHeirs.flat()]
      : [];
  });
  return find;
});

/** Whether a name stands where its function is handed on, to be called any number of times. */
function isValueUse(name: ts.Identifier): boolean {
  const use = outermost(ts.isPropertyAccessExpression(name.parent) && name.parent.name === name ? name.parent : name);
  const { parent } = use;
  if (isCall(parent)) return parent.expression !== use;
  if (ts.isImportOrExportSpecifier(parent) || ts.isImportClause(parent) || ts.isExportAssignment(parent)) return false;
  return ts.isShorthandPropertyAssignment(parent) || ts.getNameOfDeclaration(parent as ts.Declaration) !== use;
}

/** The calls of a named function or method. There are none if it is also used as a value. */
export function callersOf(project: Project, routine: ts.FunctionLikeDeclaration): Call[] {
  const name = isClosure(routine) ? destinationAt(routine) : routine.name;
  if (!name || !ts.isMemberName(name)) return [];
  const type = classOfThis(routine.body ?? routine);
  const isMember = !!type && (routine.parent === type || routine.parent.parent === type);
  const files = isMember ? [routine.getSourceFile()] : filesThatSay(project, name.text);
  const isHandedOn = (each: ts.Identifier): boolean =>
    each.text === name.text && (!isMember || isAccess(each.parent)) && isValueUse(each) && !isInTest(project, each);
  if (files.some((file) => namesIn(file).some(isHandedOn))) return [];
  return callsNamed(project)(name.text).filter(
    (call) => project.contracts.callees.of(call).body === routine && !isInTest(project, call),
  );
}
