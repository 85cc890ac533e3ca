// The code that runs when a component or one of its effects ends, and whether it ends a tie.
import { follows } from '../../contracts/conventions.js';
import { classOfThis, hasBody, parametersOf, resultsOf, routineAround, signatureOf } from '../../utils/functions.js';
import { memoize, memoizeWeakly } from '../../utils/memo.js';
import { isElementKey } from '../../utils/paths.js';
import {
  callsIn,
  descendants,
  isAccess,
  isCall,
  keyOfName,
  lastName,
  rootOf,
  unwrap,
  type Call,
} from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Project } from '../core/context.js';
import { callsNamed } from '../origins/callers.js';
import { cleanupsIn, componentAround, effectAround } from '../origins/components.js';
import { functionsAt, reachedFrom } from '../origins/function-values.js';
import { resolveTerm } from '../origins/keys.js';
import { isEndedAnywhere, isEndedBy, isEndedInAny, type Tie } from './ties.js';

export function scopeAround(project: Project, node: ts.Node): ts.Node | undefined {
  const effect = effectAround(project, node);
  const outer = effect && routineAround(effect.call);
  return componentAround(project, node) ?? (outer && (classOfThis(effect.call) ?? outer));
}

const cleanupCodeOf = memoizeWeakly((project: Project) =>
  memoize((scope: ts.Node) => {
    const own = cleanupsIn(project, scope).flatMap((each) => functionsAt(project, each));
    return { own: new Set<ts.Node>(own), reached: reachedFrom(project, own) };
  }),
);

export function isInCleanup(project: Project, scope: ts.Node, node: ts.Node): boolean {
  return !!ts.findAncestor(node, (each) => cleanupCodeOf(project)(scope).own.has(each));
}

/** The cleanup of its own effect is the likeliest to end a tie, so that is asked first. */
export function isEndedByCleanup(project: Project, tie: Tie, scope: ts.Node): boolean {
  const effect = effectAround(project, tie.call);
  return (
    (!!effect?.returnsCleanup && isEndedBy(project, tie, resultsOf(effect.callback))) ||
    isEndedInAny(tie, cleanupCodeOf(project)(scope).reached)
  );
}

/** Whether a cleanup names a constant that its effect has read from where a value is kept, as from a ref's list. */
function isEndedThroughAlias(project: Project, tie: Tie, scope: ts.Node): boolean {
  const slots =
    tie.kind === 'listener' ? [] : tie.places.flatMap(({ slot, path }) => (path.some(isElementKey) ? [slot] : []));
  const isAlias = (name: ts.Identifier): boolean => {
    const declaration = project.lowering.resolve(name)?.parent;
    const root =
      declaration &&
      ts.isVariableDeclaration(declaration) &&
      declaration.initializer &&
      rootOf(declaration.initializer);
    return !!root && ts.isIdentifier(root) && slots.some((slot) => slot === project.lowering.resolve(root));
  };
  return (
    slots.length > 0 &&
    [...cleanupCodeOf(project)(scope).own].some((each) => descendants(each, ts.isIdentifier).some(isAlias))
  );
}

/** Whether the routine that starts a tie is a ref callback that also ends it. That is called with nothing when its element goes. */
function isEndedByRef({ contracts: { types } }: Project, tie: Tie): boolean {
  const [element, other] = parametersOf(signatureOf(tie.routine));
  const takesElement = !!element && !other && !types.isAlwaysObject(element) && types.mayHave(element, 'nodeType');
  return takesElement && !types.isAny(element) && tie.isEndedIn(tie.routine);
}

function isInOwnCleanup(project: Project, node: ts.Node): boolean {
  const scope = scopeAround(project, node);
  return !!scope && isInCleanup(project, scope, node);
}

/** Whether a hook gives its user a function that ends a tie, for the user's own cleanup. */
function isLeftToUser(project: Project, tie: Tie, scope: ts.Node): boolean {
  const results = hasBody(scope) ? resultsOf(scope).map(unwrap) : [];
  const isOfHook = ({ expression }: Call): boolean => {
    const { root } = resolveTerm(project, { node: expression });
    return typeof root === 'object' && isCall(root) && project.contracts.callees.of(root).body === scope;
  };
  const isRunByUser = (property: ts.ObjectLiteralElementLike): boolean =>
    !!property.name &&
    isEndedBy(project, tie, [property]) &&
    (follows('hearsEnd', keyOfName(property.name)) ||
      callsNamed(project)(keyOfName(property.name)).some((call) => isOfHook(call) && isInOwnCleanup(project, call)));
  // The elements of a tuple have no name to look for.
  const onlyEnds = (element: ts.Node): boolean =>
    isEndedBy(project, tie, [element]) && !reachedFrom(project, functionsAt(project, element)).includes(tie.routine);
  return (
    results.filter(ts.isObjectLiteralExpression).some(({ properties }) => properties.some(isRunByUser)) ||
    results.filter(ts.isArrayLiteralExpression).some(({ elements }) => elements.some(onlyEnds))
  );
}

/** Whether a function that ends a tie may be run at its owner's end, in a way that cannot be followed. */
export function mayBeEndedUnseen(project: Project, tie: Tie, scope: ts.Node): boolean {
  const isPicked = (cleanup: ts.Node): boolean => isAccess(cleanup) && !functionsAt(project, cleanup).length;
  const endsOnClose = (call: Call): boolean =>
    follows('hearsEnd', lastName(call.expression)) && isEndedBy(project, tie, call.arguments ?? []);
  return (
    isEndedByRef(project, tie) ||
    isEndedThroughAlias(project, tie, scope) ||
    callsIn(scope).some(endsOnClose) ||
    (cleanupsIn(project, scope).some(isPicked) && isEndedAnywhere(project, tie, scope)) ||
    isLeftToUser(project, tie, scope)
  );
}
