import { implementationOf } from '../utils/functions.js';
import { isCall } from '../utils/syntax.js';
import { ts } from '../utils/typescript.js';
import type { Contracts } from './contracts.js';
import { follows, isReleaseName } from './conventions.js';
import { declarationsOf } from './symbols.js';

/** The code that releases the resource at a node, as far as it is in sight. */
export function teardownsOf({ resources, symbols, types }: Contracts, node: ts.Node): ts.FunctionLikeDeclaration[] {
  const names = [...(resources.at(node)?.releases.keys() ?? [])];
  const members = types
    .settled(types.at(node))
    .flatMap((type) => names.map((name) => symbols.membersOf(types.generic(type)).get(name)));
  return members.flatMap(declarationsOf).flatMap((declaration) => implementationOf(declaration) ?? []);
}

/** Whether a framework calls a method of this name at the start or at the end of an instance's life. */
export function isHook(
  { models, symbols }: Contracts,
  type: ts.ClassLikeDeclaration,
  when: 'setUp' | 'teardown',
  name: string | undefined,
): boolean {
  if (name === undefined || !models.index.hooks.has(name)) return false;
  return models.ofType(symbols.instanceTypeOf(type)).some((model) => model[when]?.includes(name));
}

/** The hooks that a framework would call at the end of an instance, whether or not the class writes them. */
export function frameworkHooksOf(
  { models, symbols, callees }: Contracts,
  type: ts.ClassLikeDeclaration,
): readonly string[] {
  const decorators = type.modifiers?.filter(ts.isDecorator).map(({ expression }) => expression) ?? [];
  const byDecorator = decorators.filter(isCall).flatMap((call) => callees.of(call).behaviour?.teardown ?? []);
  const byBase = models.ofType(symbols.instanceTypeOf(type)).filter((model) => model.type.from !== 'shape');
  return [...byDecorator, ...byBase.flatMap(({ teardown }) => teardown ?? [])];
}

/** Whether a method runs once in an object's life, or once between two teardowns. */
export function isSetUp(contracts: Contracts, type: ts.ClassLikeDeclaration, name: string): boolean {
  return follows('setsUp', name) || isHook(contracts, type, 'setUp', name);
}

/** Whether callers expect a method of this name to be all that is needed to end an instance. */
function isComplete(contracts: Contracts, type: ts.ClassLikeDeclaration, name: string): boolean {
  return follows('disposes', name) || isHook(contracts, type, 'teardown', name);
}

/** Whether a method of this name, in this class, is what ends the life of an instance. */
export function isTeardown(contracts: Contracts, type: ts.ClassLikeDeclaration, name: string): boolean {
  if (isComplete(contracts, type, name)) return true;
  const resource = contracts.resources.of(contracts.symbols.instanceTypeOf(type));
  return resource && !resource.isInferred ? resource.releases.has(name) : isReleaseName(name);
}

/** The names of a class's teardown methods, inherited ones too. */
export function teardownNamesOf(contracts: Contracts, type: ts.ClassLikeDeclaration): string[] {
  const { symbols, resources } = contracts;
  const instance = symbols.instanceTypeOf(type);
  // A class may inherit a dispose method and still be no resource, as a stream or a plain emitter does.
  const counts = (name: string): boolean => !follows('disposes', name) || !!resources.of(instance);
  return [...symbols.membersOf(instance).keys()].filter((name) => isTeardown(contracts, type, name) && counts(name));
}

/** Whether a class says that its instances have an end, at which they let go of everything. */
export function hasTeardown(contracts: Contracts, type: ts.ClassLikeDeclaration): boolean {
  return (
    teardownNamesOf(contracts, type).some((name) => !follows('stops', name)) ||
    frameworkHooksOf(contracts, type).length > 0
  );
}

/** Whether that end is a dispose method or a framework's hook, which callers expect to be all that is needed. */
export function isDisposable(contracts: Contracts, type: ts.ClassLikeDeclaration): boolean {
  return (
    teardownNamesOf(contracts, type).some((name) => isComplete(contracts, type, name)) ||
    frameworkHooksOf(contracts, type).length > 0
  );
}

/** Whether a class is expected to release even what may be left open. A `close()` that releases nothing does not promise that. */
export function tendsEverything(contracts: Contracts, type: ts.ClassLikeDeclaration): boolean {
  const { resources, symbols } = contracts;
  return (
    hasTeardown(contracts, type) && (isDisposable(contracts, type) || !!resources.of(symbols.instanceTypeOf(type)))
  );
}
