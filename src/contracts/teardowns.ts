import type { Contracts } from './contracts.js';
import { follows, isReleaseName } from './conventions.js';
import { declarationsOf } from './symbols.js';
import { implementationOf } from '../utils/functions.js';
import type { ts } from '../utils/typescript.js';

/** The code that releases the resource at a node, as far as it is in sight. */
export function teardownsOf({ resources, symbols, types }: Contracts, node: ts.Node): ts.FunctionLikeDeclaration[] {
  const names = [...(resources.at(node)?.releases.keys() ?? [])];
  const members = types
    .settled(types.at(node))
    .flatMap((type) => names.map((name) => symbols.membersOf(types.generic(type)).get(name)));
  return members.flatMap(declarationsOf).flatMap((declaration) => implementationOf(declaration) ?? []);
}

/** Whether a method of this name, in this class, is what ends the life of an instance. */
export function isTeardown({ resources, symbols }: Contracts, type: ts.ClassLikeDeclaration, name: string): boolean {
  if (follows('disposes', name) || follows('teardownHook', name)) return true;
  const resource = resources.of(symbols.instanceTypeOf(type));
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
  return teardownNamesOf(contracts, type).some((name) => !follows('stops', name));
}

/** Whether a class looks after what it acquires: it writes a teardown, or its base offers to do so for it. */
export function tendsTeardown(contracts: Contracts, type: ts.ClassLikeDeclaration): boolean {
  const { symbols } = contracts;
  const isOwn = type.members.some((member) => isTeardown(contracts, type, symbols.memberName(member) ?? ''));
  return (
    hasTeardown(contracts, type) &&
    (isOwn ||
      [...symbols.membersOf(symbols.instanceTypeOf(type)).keys()].some((name) => follows('collectsForTeardown', name)))
  );
}

/** Whether that end is a dispose method or a framework's hook, which callers expect to be all that is needed. */
export function isDisposable(contracts: Contracts, type: ts.ClassLikeDeclaration): boolean {
  return teardownNamesOf(contracts, type).some((name) => follows('disposes', name) || follows('teardownHook', name));
}

/** Whether a class is expected to release even what may be left open. A `close()` that releases nothing does not promise that. */
export function tendsEverything(contracts: Contracts, type: ts.ClassLikeDeclaration): boolean {
  const { resources, symbols } = contracts;
  return (
    tendsTeardown(contracts, type) && (isDisposable(contracts, type) || !!resources.of(symbols.instanceTypeOf(type)))
  );
}
