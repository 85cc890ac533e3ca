// Which components last as long as their page: the root, and what that always renders.
import { follows } from '../../contracts/conventions.js';
import { declarationsOf } from '../../contracts/symbols.js';
import { argumentAround, hasBody, routineAround } from '../../utils/functions.js';
import { destinationAt, isCall, isConditional, lastName } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Project } from '../core/context.js';
import { mentionsInProgram } from '../origins/callers.js';
import { effectAround } from '../origins/components.js';
import { isInTest } from '../origins/test-code.js';
import { nameOf, runsOnce } from './program.js';

const MAX_DEPTH = 6;

function isDeclaring({ parent }: ts.Identifier): boolean {
  return (
    ts.isImportOrExportSpecifier(parent) ||
    ts.isImportClause(parent) ||
    ts.isExportAssignment(parent) ||
    ts.isJsxClosingElement(parent)
  );
}

function usesOf(project: Project, name: ts.Identifier): ts.Identifier[] {
  return mentionsInProgram(project, name.text).filter(
    (each) =>
      each !== name &&
      !isDeclaring(each) &&
      !isInTest(project, each) &&
      declarationsOf(project.contracts.symbols.at(each)).some((declaration) => declaration === name.parent),
  );
}

/** Whether an element may mount what is in it more than once, as a dialog, a route and React's strict mode do. */
function mayRemount(node: ts.Node): boolean {
  if (ts.isJsxAttribute(node)) return true;
  const tag = ts.isJsxElement(node) ? node.openingElement : node;
  if (!ts.isJsxOpeningLikeElement(tag)) return false;
  const names = [tag.tagName, ...tag.attributes.properties.flatMap(({ name }) => name ?? [])];
  return names.some((each) => follows('remounts', each.getText()));
}

function isRootRoute(node: ts.Node): boolean {
  const call = ts.isPropertyAssignment(node.parent) ? node.parent.parent.parent : undefined;
  const callee = call && isCall(call) ? call.expression : undefined;
  return !!callee && follows('mountsRoot', lastName(isCall(callee) ? callee.expression : callee));
}

/** A wrapper such as `memo` gives a component its name. */
function nameOfComponent(component: ts.Node): ts.Identifier | undefined {
  if (ts.isClassLike(component)) return component.name;
  if (!hasBody(component)) return undefined;
  const wrapper = argumentAround(component)?.call;
  return [nameOf(component), wrapper && destinationAt(wrapper)].find((each) => !!each && ts.isIdentifier(each));
}

export function isMountedOnce(project: Project, component: ts.Node, depth = 0): boolean {
  if (ts.isSourceFile(component) || depth > MAX_DEPTH) return false;
  if (isRootRoute(component)) return true;
  const isForGood = (use: ts.Identifier): boolean => {
    if (isRootRoute(use)) return true;
    const isRun =
      ts.isJsxOpeningLikeElement(use.parent) || (ts.isCallExpression(use.parent) && use.parent.expression === use);
    if (!isRun || isConditional(use) || ts.findAncestor(use, mayRemount)) return false;
    return (
      (ts.isJsxOpeningLikeElement(use.parent) && runsOnce(project, use)) ||
      isMountedOnce(project, routineAround(use), depth + 1)
    );
  };
  const name = nameOfComponent(component);
  const uses = name ? usesOf(project, name) : [];
  return uses.length > 0 && uses.every(isForGood);
}

/** Whether code is in an effect that runs once, in a component that is never unmounted. */
export function lastsAsLongAsPage(project: Project, node: ts.Node, component: ts.Node): boolean {
  const dependencies = project.isStrict ? undefined : effectAround(project, node)?.call.arguments?.[1];
  const isRunOnce = !!dependencies && ts.isArrayLiteralExpression(dependencies) && !dependencies.elements.length;
  return isRunOnce && isMountedOnce(project, component);
}
