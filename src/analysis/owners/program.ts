// The program owns what runs once from its top level, and never ends: the system cleans up after it.
import { follows } from '../../contracts/conventions.js';
import { argumentAround, routineAround, type Routine } from '../../utils/functions.js';
import { destinationAt, hasModifier, isCall, isClosure, isInLoop, outermost } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Project } from '../core/context.js';
import { namesIn } from '../origins/callers.js';
import { callOwner } from './call.js';
import type { Owner } from './owner.js';

/** The one name that a function is called by, if it is declared with one. */
export function nameOf(routine: Routine): ts.Identifier | undefined {
  const name = ts.isFunctionDeclaration(routine)
    ? routine.name
    : isClosure(routine)
      ? destinationAt(routine)
      : undefined;
  return name && ts.isIdentifier(name) ? name : undefined;
}

function isExported({ parent }: ts.Identifier): boolean {
  return hasModifier(ts.isVariableDeclaration(parent) ? parent.parent.parent : parent, ts.SyntaxKind.ExportKeyword);
}

function mentionsOf({ lowering }: Project, name: ts.Identifier): ts.Identifier[] {
  return namesIn(name.getSourceFile()).filter(
    (each) => each !== name && each.text === name.text && lowering.resolve(each) === name,
  );
}

/** Whether a function is only ever called by code that runs once. Other files may call an exported one, unless its own file runs it. */
function isCalledOnce(project: Project, name: ts.Identifier, seen: readonly Routine[]): boolean {
  const mentions = mentionsOf(project, name);
  const isPlainCall = (each: ts.Identifier): boolean => isCall(each.parent) && each.parent.expression === each;
  if (isExported(name)) return mentions.some((each) => isPlainCall(each) && isRunAsScript(each));
  return mentions.length > 0 && mentions.every((each) => isPlainCall(each) && runsOnce(project, each, seen));
}

/** Whether a call is a statement at the top level, as that of `main()` is. */
function isRunAsScript(callee: ts.Node): boolean {
  return ts.isSourceFile(routineAround(callee)) && !ts.findAncestor(callee, ts.isVariableDeclaration);
}

function isEntryPoint(project: Project, routine: Routine, seen: readonly Routine[]): boolean {
  if (ts.isSourceFile(routine)) return true;
  if (seen.includes(routine)) return false;
  const { callees, calls } = project.contracts;
  const [name, around, path] = [nameOf(routine), argumentAround(routine), [...seen, routine]];
  if (name) return follows('startsProgram', name.text) && isExported(name) ? true : isCalledOnce(project, name, path);
  if (!around) return isClosure(routine) && isCall(outermost(routine).parent) && runsOnce(project, routine, path);
  const { call, position, property } = around;
  if (callees.of(call).behaviour?.owner === 'program') return true;
  return calls.callbackAt(call, position, property)?.runs === 'now' && runsOnce(project, call, path);
}

export function runsOnce(project: Project, node: ts.Node, seen: readonly Routine[] = []): boolean {
  return !isInLoop(node) && isEntryPoint(project, routineAround(node), seen);
}

export const programOwner: Owner = {
  owns: ({ body }) => isEntryPoint(body.project, body.graph.routine, []),
  // What a loop loses piles up while the program runs.
  leaksOn: (acquired, paths) =>
    callOwner.leaksOn(
      acquired,
      paths.filter(({ exit }) => !exit),
    ),
};
