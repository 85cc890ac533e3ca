// Whether a resource lives and dies within one block, and so whether a scope can release it.
import type { Contracts } from '../contracts/contracts.js';
import { ASYNC_DISPOSE, DISPOSE, follows } from '../contracts/conventions.js';
import type { Resource } from '../contracts/resources.js';
import type { Variable } from '../flow/graph.js';
import { hasBody, type Routine } from '../utils/functions.js';
import { memoize } from '../utils/memo.js';
import { descendants, isAsync, isCall, outermost, receiverOf, unwrapAwaited } from '../utils/syntax.js';
import { ts } from '../utils/typescript.js';
import type { Project } from './context.js';
import type { Finding } from './findings.js';
import { originsOf } from './origins.js';
import { isExceptional, outlives, type State } from './state.js';
import type { Trace } from './trace.js';
import { track } from './track.js';

/** What becomes of a resource in the routine that acquires it. */
export interface Life {
  readonly resource: Resource;
  /** The receivers and arguments of its releases. */
  readonly releases: readonly ts.Node[];
  /** Where it is moved, stored or returned, or something that depends on it is. */
  readonly partings: readonly ts.Node[];
  /** The variables that hold it or depend on it. */
  readonly holders: readonly Variable[];
  /** Some path misuses it, or ends while work on it is pending. */
  readonly isUnsettled: boolean;
  /** For each path that still holds it at the end, the assignment that lost it. */
  readonly overwrites: readonly (ts.Node | undefined)[];
}

function routineAround(node: ts.Node): Routine {
  const found = ts.findAncestor(
    node.parent,
    (each) => hasBody(each) || ts.isClassLike(each) || ts.isClassStaticBlockDeclaration(each),
  );
  return found && ts.isConstructorDeclaration(found) ? found.parent : (found ?? node.getSourceFile());
}

const acquisitionsIn = memoize((project: Project) =>
  memoize((routine: Routine) => {
    const body = project.open(routine);
    const whole = originsOf(body, []).filter(({ place }) => !place.path.length);
    return { body, origins: new Map(whole.map((origin) => [origin.place.node, origin])) };
  }),
);

function partingsOf({ first, ends, releases, doubts }: Trace): ts.Node[] {
  // A callee out of sight has not taken a value that the routine goes on to release.
  const lent = new Set(releases.flatMap(({ state }) => state.doubt ?? []));
  for (const node of lent) for (const earlier of doubts.get(node) ?? []) lent.add(earlier);
  const escapes = ends.flatMap(({ state }) =>
    state.references.filter((each) => outlives(each) && each.role !== 'part'),
  );
  return [
    ...[first.move, first.handOver].filter((node) => node !== undefined),
    ...[...doubts.keys()].filter((node) => !lent.has(node)),
    ...escapes.flatMap(({ since }) => since ?? []),
  ];
}

/** The life of the resource that a call or a parameter gives. */
export function lifeOf(project: Project, acquisition: ts.Node): Life | undefined {
  const { body, origins } = acquisitionsIn(project)(routineAround(acquisition));
  const origin = origins.get(acquisition);
  if (!origin?.resource) return undefined;
  const holders = new Set<Variable>();
  const trace = track(body, origin, undefined, (_, { references }) => {
    for (const { root, role } of references) if (root.binding && role !== 'part') holders.add(root);
  });
  const held = trace.ends.map(({ state }) => state).filter(({ status }) => status === 'held');
  const isBusy = ({ loans, departure }: State): boolean => loans.length > 0 && !isExceptional(departure);
  return {
    resource: origin.resource,
    releases: [...new Set(trace.releases.map(({ node }) => node))],
    partings: partingsOf(trace),
    holders: [...holders],
    isUnsettled: trace.findings.length > 0 || trace.unfinished.size > 0 || held.some(isBusy),
    overwrites: held.map(({ overwrite }) => overwrite),
  };
}

/** Whether every variable that holds the value is declared in `block`, and only ever holds that value. */
export function isConfinedTo(block: ts.Block, { holders, partings, isUnsettled }: Life): boolean {
  const isInside = ({ kind, binding, isReassigned, isAssignedByClosure }: Variable): boolean => {
    if (typeof binding !== 'object' || isReassigned || isAssignedByClosure) return false;
    return kind === 'parameter' ? binding.parent.parent === block.parent : kind === 'local' && binding.pos >= block.pos;
  };
  return !isUnsettled && !partings.length && holders.every(isInside);
}

/** Whether running a node calls other code or lets it run, so that it matters if a release comes before or after. */
export function hasEffects(node: ts.Node): boolean {
  if (ts.isFunctionLike(node)) return false;
  if (ts.isThrowStatement(node) && ts.isNewExpression(node.expression))
    return !!node.expression.forEachChild(hasEffects);
  const isEffect =
    isCall(node) || ts.isAwaitExpression(node) || ts.isYieldExpression(node) || ts.isTaggedTemplateExpression(node);
  return isEffect || (ts.isForOfStatement(node) && !!node.awaitModifier) || !!node.forEachChild(hasEffects);
}

export function canAwait(node: ts.Node): boolean {
  const routine = routineAround(node);
  return hasBody(routine) && isAsync(routine) && node.pos >= routine.body.pos;
}

/** Its releases differ in meaning, so none can stand in for another. */
export function isTransaction({ releases }: Resource): boolean {
  return releases.has('rollback');
}

/** Whether a call does what the end of a `using` scope does. */
function isPlainRelease({ callees }: Contracts, call: ts.CallExpression, resource: Resource): boolean {
  const [usual] = resource.releases.keys();
  const { name } = callees.of(call);
  const isUsual = !isTransaction(resource) && name.replace(/Sync$/, '') === usual;
  return !!receiverOf(call) && !call.arguments.length && (isUsual || follows('disposes', name));
}

/** The declaration that can take the place of `releases` for the value at `node`, if its type supports one. */
export function usingFor(
  contracts: Contracts,
  node: ts.Node,
  releases: readonly ts.CallExpression[],
): 'using' | 'await using' | undefined {
  const { resources, types, callees } = contracts;
  const type = types.at(node);
  const resource = resources.of(type);
  if (!resource || types.isPromise(type) || !releases.every((call) => isPlainRelease(contracts, call, resource))) {
    return undefined;
  }
  const supports = (method: string): boolean =>
    types.settled(type).every((each) => resources.of(each)?.releases.has(method));
  const [usual = ''] = resource.releases.keys();
  const methods = releases.map((call) => callees.of(call).name);
  const mustWait = methods.some(resource.isAsync);
  const shouldWait = mustWait || !supports(DISPOSE) || (!methods.length && resource.isAsync(usual));
  if (shouldWait && supports(ASYNC_DISPOSE) && canAwait(node)) return 'await using';
  return supports(DISPOSE) && !mustWait ? 'using' : undefined;
}

/** The variable of a statement that declares just one, with `const` or `let`. */
export function soleVariableOf(statement: ts.Node): (ts.VariableDeclaration & { name: ts.Identifier }) | undefined {
  if (!ts.isVariableStatement(statement) || statement.modifiers) return undefined;
  const { declarations, flags } = statement.declarationList;
  const [only, second] = declarations;
  const isPlain = !(flags & ts.NodeFlags.Using) && flags & ts.NodeFlags.BlockScoped;
  return isPlain && only && !second && ts.isIdentifier(only.name)
    ? (only as ts.VariableDeclaration & { name: ts.Identifier })
    : undefined;
}

/** The call that is all that a `finally` block does, perhaps behind a check that `name` holds something. */
function soleCallIn(statement: ts.Statement, name: string): ts.CallExpression | undefined {
  if (ts.isBlock(statement)) {
    const [only, second] = statement.statements;
    return only && !second ? soleCallIn(only, name) : undefined;
  }
  if (ts.isIfStatement(statement)) {
    const isPresenceCheck = !statement.elseStatement && statement.expression.getText() === name;
    return isPresenceCheck ? soleCallIn(statement.thenStatement, name) : undefined;
  }
  const call = ts.isExpressionStatement(statement) ? unwrapAwaited(statement.expression) : undefined;
  return call && ts.isCallExpression(call) && receiverOf(call)?.getText() === name ? call : undefined;
}

function checkTry(project: Project, statement: ts.TryStatement): Finding[] {
  const { parent: block, finallyBlock } = statement;
  if (!finallyBlock || !ts.isBlock(block)) return [];
  const index = block.statements.indexOf(statement);
  const previous = block.statements[index - 1];
  const variable = previous && soleVariableOf(previous);
  const call = variable && soleCallIn(finallyBlock, variable.name.text);
  if (!variable?.initializer || !call) return [];
  const { name, initializer } = variable;
  // `using` releases at the end of the block, so nothing on the way there may notice the delay.
  const notices = (each: ts.Statement): boolean =>
    hasEffects(each) || descendants(each, ts.isIdentifier).some(({ text }) => text === name.text);
  if (block.statements.slice(index + 1).some(notices)) return [];
  const using = usingFor(project.contracts, name, [call]);
  const isAsync = using === 'await using';
  if (!using || isAsync !== ts.isAwaitExpression(outermost(call))) return [];
  const life = lifeOf(project, unwrapAwaited(initializer));
  if (life?.releases.length !== 1 || !isConfinedTo(block, life)) return [];
  return [{ kind: 'manual-scope', at: name, subject: name, other: call, isAsync }];
}

/** Finds each `try` whose `finally` only does what declaring the variable before it with `using` would do. */
export function checkManualScopes(project: Project, file: ts.SourceFile): Finding[] {
  return descendants(file, ts.isTryStatement).flatMap((statement) => checkTry(project, statement));
}
