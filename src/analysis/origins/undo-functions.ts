// Results that are functions to call when one is done: a subscription's undo, or a cleanup that comes with a value.
import { follows, isReleaseName, isRemoverName } from '../../contracts/conventions.js';
import { hasBody, resultsOf, routineAround, type Routine } from '../../utils/functions.js';
import { callsIn, contains, destinationAt, isCall, lastName, type Call } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Project } from '../core/context.js';
import { endsWithCaller } from './components.js';
import { isEnder } from './ended-values.js';
import { functionsAt } from './function-values.js';
import { resolveTerm } from './keys.js';
import { isRemoval, mayListen, registrationsOf } from './registrations.js';

/** Whether a function in sight starts something and returns a function that ends it. */
function returnsUndo(project: Project, maker: Routine): boolean {
  const undo = hasBody(maker) ? resultsOf(maker).flatMap((each) => functionsAt(project, each)) : [];
  const ends = (call: Call): boolean => isEnder(project, call) || isRemoverName(lastName(call.expression) ?? '');
  const isOwn = (each: Routine): boolean => contains(maker, each);
  const starts = (call: Call): boolean =>
    mayListen(project, call)
      ? registrationsOf(project, call).some((each) => !isRemoval(each))
      : project.contracts.callees.of(call).behaviour?.returns === 'owned';
  return (
    undo.filter(isOwn).some((each) => callsIn(each).some(ends)) && project.lowering.outlineOf(maker).calls.some(starts)
  );
}

export function givesUndo(project: Project, call: Call): boolean {
  const { calls, callees, types } = project.contracts;
  const type = calls.resultTypeOf(call);
  if (!type || !types.isCommand(type)) return false;
  const { name, body } = callees.of(call);
  if (body && endsWithCaller(project, body)) return false;
  const isSubscription = follows('listens', name) && !!call.arguments?.some((each) => types.isFunction(each));
  return isSubscription || (!!body && !follows('looksUp', name) && returnsUndo(project, body));
}

/** Whether a call is of a variable that keeps such a result. */
export function callsUndo(project: Project, { expression }: Call): boolean {
  const { root, path } = resolveTerm(project, { node: expression });
  return typeof root === 'object' && !path.length && isCall(root) && givesUndo(project, root);
}

/** The name in `const { cleanup } = make()`, if the routine calls it. */
export function destructuredCleanupOf({ lowering }: Project, call: Call): { key: string; witness: Call } | undefined {
  const pattern = destinationAt(call);
  if (!pattern || !ts.isObjectBindingPattern(pattern) || follows('looksUp', lastName(call.expression)))
    return undefined;
  const { calls } = lowering.outlineOf(routineAround(call));
  for (const { name, propertyName } of pattern.elements) {
    const key = (propertyName ?? name).getText();
    const isCalled = ({ expression }: Call): boolean =>
      ts.isIdentifier(expression) && lowering.resolve(expression) === name;
    const witness = isReleaseName(key) && !follows('abandons', key) ? calls.find(isCalled) : undefined;
    if (witness) return { key, witness };
  }
  return undefined;
}
