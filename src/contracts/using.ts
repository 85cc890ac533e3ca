// Whether a `using` declaration can do what explicit releases do.
import { canAwait } from '../utils/functions.js';
import { receiverOf } from '../utils/syntax.js';
import type { ts } from '../utils/typescript.js';
import type { Contracts } from './contracts.js';
import { ASYNC_DISPOSE, DISPOSE, follows } from './conventions.js';
import type { Resource } from './resource.js';

/** Its releases differ in meaning, so none can stand in for another. */
export function isTransaction({ releases }: Resource): boolean {
  return [...releases.keys()].some((name) => follows('rollsBack', name));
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
