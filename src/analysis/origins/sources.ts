// Traces a place back to where its values first appear, with no regard to the order of operations.
import { follows } from '../../contracts/conventions.js';
import { placeKey } from '../../flow/facts.js';
import { operandAt, within, type Invoke, type Operand, type Operation } from '../../flow/graph.js';
import { ANY, isElementKey, mayStartWith, type Path } from '../../utils/paths.js';
import { lastName } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Body } from '../core/context.js';
import { canonical } from '../core/matching.js';

/** A place, and the operation after which it holds a value. The first operation stands for the caller. */
export interface Appearance {
  readonly index: number;
  readonly place: Operand;
}

const MAX_PATH = 4;

/** The operand that a model says a call returns again. */
function aliasedBy({ project }: Body, operation: Invoke): Operand | undefined {
  const { callees, types } = project.contracts;
  const returns = callees.of(operation.node).behaviour?.returns;
  if (typeof returns !== 'object') return undefined;
  if ('same' in returns) return operandAt(operation, returns.same);
  const viewed = 'viewOf' in returns ? operandAt(operation, returns.viewOf) : undefined;
  return viewed && types.isBuffer(viewed.node) ? viewed : undefined;
}

function copiedBy(body: Body, operation: Operation): Operand | undefined {
  if (operation.kind === 'call') return aliasedBy(body, operation);
  return operation.kind === 'assign' || operation.kind === 'await' ? operation.source : undefined;
}

export function sourcesOf(body: Body, start: Operand): Appearance[] {
  const sources: Appearance[] = [];
  const places = new Map([[placeKey(start), canonical(body.project, start)]]);
  for (const place of places.values()) {
    const { root, path } = place;
    if (path.includes(ANY) || path.length > MAX_PATH) continue;
    if (root.kind === 'parameter' || root.kind === 'this' || root.kind === 'outer') sources.push({ index: 0, place });
    for (const index of body.mentions.all(place)) {
      const operation = body.graph.operations[index];
      if (!operation || !('target' in operation) || operation.target.root !== root) continue;
      const { target } = operation;
      if (!mayStartWith(path, target.path) || target.path.includes(ANY)) continue;
      const copied = copiedBy(body, operation);
      const rest = path.slice(target.path.length);
      const from = copied && within(canonical(body.project, copied), rest, rest.length ? place.node : copied.node);
      if (from && !from.path.includes(ANY)) {
        if (!places.has(placeKey(from))) places.set(placeKey(from), from);
      } else if (from ?? (operation.kind !== 'assign' || !operation.constant)) {
        sources.push({ index, place: rest.length || operation.kind === 'assign' ? place : target });
      }
    }
  }
  return sources;
}

/** An operand and what literals put inside it, each with its path from the operand. */
export function contentsOf(body: Body, operand: Operand, path: Path = []): { path: Path; operand: Operand }[] {
  const contents = [{ path, operand }];
  const { root } = operand;
  if (
    path.length >= MAX_PATH ||
    operand.path.length ||
    (root.kind !== 'temporary' && (root.kind !== 'local' || root.isReassigned))
  )
    return contents;
  for (const index of root.mentions) {
    const operation = body.graph.operations[index];
    if (operation?.kind !== 'assign' || operation.target.root !== root || !operation.source) continue;
    const { target, source } = operation;
    if (target.path.length) contents.push(...contentsOf(body, source, [...path, ...target.path]));
    else if (source.root.kind === 'temporary') contents.push(...contentsOf(body, source, path).slice(1));
  }
  return contents;
}

/** Whether a model says that a value is made with nothing in it to consume. */
export function isEmpty({ project, graph }: Body, { index }: Appearance): boolean {
  const { callees, types } = project.contracts;
  const made = graph.operations[index];
  const property = made?.kind === 'call' ? callees.of(made.node).behaviour?.contentsFrom : undefined;
  return (
    made?.kind === 'call' && property !== undefined && !made.args.some(({ node }) => types.mayHave(node, property))
  );
}

function collectionOf({ project, graph }: Body, { index, place }: Appearance): Operand | undefined {
  const operation = graph.operations[index];
  if (operation?.kind === 'call')
    return project.contracts.callees.of(operation.node).behaviour?.returns === 'element'
      ? operation.receiver
      : undefined;
  const element = operation?.kind === 'assign' ? operation.source : place;
  if (!element || !isElementKey(element.path.at(-1)) || !ts.isElementAccessExpression(element.node)) return undefined;
  return { root: element.root, path: element.path.slice(0, -1), node: element.node.expression };
}

/** Whether a value is an owned element of someone else's collection, from which the routine takes nothing out. */
export function isLookedUp(body: Body, source: Appearance): boolean {
  const { annotations } = body.project.contracts;
  const collection = annotations.areTyped ? collectionOf(body, source) : undefined;
  if (!collection || annotations.ofPlace(collection.node, [ANY]) !== 'Owned') return false;
  const { root, node } = collection;
  if (root.kind !== 'this' && (root.kind !== 'parameter' || annotations.ofPlace(node) === 'Owned')) return false;
  return body.mentions.all(collection).every((index) => {
    const operation = body.graph.operations[index];
    if (operation?.kind === 'assign') return operation.target.root !== root;
    return (
      operation?.kind !== 'call' ||
      operation.receiver?.root !== root ||
      follows('looksUp', lastName(operation.node.expression)) ||
      follows('asksAbout', lastName(operation.node.expression))
    );
  });
}
