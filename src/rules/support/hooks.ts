// The method that a framework would call at the end of a component, where the class does not write it.
import type { Contracts } from '../../contracts/contracts.js';
import { frameworkHooksOf } from '../../contracts/teardowns.js';
import { ts } from '../../utils/typescript.js';

/** Whether a member is sure to be there at run time, unlike a hook that a base only allows. */
export function isImplemented(member: ts.Declaration): boolean {
  return !(member as Partial<ts.MethodDeclaration>).questionToken;
}

/** The teardown hook that the class around a node neither has nor inherits. */
export function missingHookAround(contracts: Contracts, node: ts.Node): string | undefined {
  const { symbols } = contracts;
  const type = ts.findAncestor(node, ts.isClassLike);
  if (!type) return undefined;
  const hooks = frameworkHooksOf(contracts, type);
  const members = symbols.membersOf(symbols.instanceTypeOf(type));
  return hooks.some((hook) => members.get(hook)?.declarations?.some(isImplemented)) ? undefined : hooks[0];
}
