// Where a method loses an element of a collection of `Owned` values without taking it out: by keeping only some of
// them, or by putting another in its place.
import { constantOf } from '../../flow/facts.js';
import { routineAround, type Routine } from '../../utils/functions.js';
import { HERE } from '../../utils/paths.js';
import {
  assignmentsIn,
  callsIn,
  descendants,
  fieldOf,
  inputsOfCall,
  isAccess,
  isCall,
  receiverOf,
  rootOf,
  unwrap,
  type Call,
} from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Project } from '../core/context.js';
import type { Holding } from '../owners/holdings.js';
import { Members } from '../owners/members.js';

/** Whether a model says that a call gives some of its receiver's elements, and perhaps not all. */
function selects({ contracts }: Project, call: Call): boolean {
  const { returns, callbacks } = contracts.callees.of(call).behaviour ?? {};
  const isCopy = typeof returns === 'object' && 'elementsOf' in returns && returns.elementsOf.join() === 'this';
  return isCopy && (callbacks ? !!callbacks[0]?.parameters?.includes('element') : !!call.arguments?.length);
}

/** The key under which a call or an assignment puts a value in a field's collection. */
function keyOfStore(
  { contracts }: Project,
  node: Call | ts.BinaryExpression,
  field: string,
): [ts.Expression, ts.Expression] | undefined {
  if (!isCall(node)) {
    const { left, right, operatorToken } = node;
    const isElement = ts.isElementAccessExpression(left) && fieldOf(left.expression) === field;
    return isElement && operatorToken.kind === ts.SyntaxKind.EqualsToken ? [left.argumentExpression, right] : undefined;
  }
  const [receiver, key, value] = inputsOfCall(node);
  const isPut =
    receiver &&
    fieldOf(receiver) === field &&
    contracts.types.isMap(receiver) &&
    contracts.calls.effectOn(node, 1, HERE)?.effect === 'insert';
  return isPut && key && value ? [key, value] : undefined;
}

/** Whether a key may be in use. One that the method makes, or reads off the value, is most likely new. */
function mayBeTaken({ lowering, isStrict }: Project, key: ts.Expression, value: ts.Expression): boolean {
  const root = rootOf(key);
  const declaration = ts.isIdentifier(root) ? lowering.resolve(root)?.parent : undefined;
  const isGiven = !!declaration && ts.isParameter(declaration);
  return !!constantOf(key) || (isGiven && (isStrict || root.getText() !== value.getText()));
}

export function droppedBy(members: Members, holding: Holding, routine: Routine): ts.Node[] {
  const { project } = members;
  const { field, resource } = holding;
  const { fate, outputs } = members.summaryOf(routine, holding);
  const releases = callsIn(routine).some((call) => resource.releases.has(project.contracts.callees.nameOf(call)));
  if (fate !== 'kept' || outputs.some(({ slot }) => slot === undefined) || releases) return [];
  const assignments = assignmentsIn(routine).filter((each) => routineAround(each) === routine);
  const narrowings = assignments.filter(({ left, right }) => {
    const value = unwrap(right);
    return (
      fieldOf(left) === field &&
      isCall(value) &&
      fieldOf(receiverOf(value) ?? value) === field &&
      selects(project, value)
    );
  });
  const mentions = descendants(routine, isAccess).filter((each) => fieldOf(each) === field);
  const replacements = [...project.lowering.outlineOf(routine).calls, ...assignments].filter((node) => {
    const stored = keyOfStore(project, node, field);
    // Code that has looked at the collection first knows whether the key is free.
    return !!stored && mayBeTaken(project, ...stored) && !mentions.some(({ end }) => end <= node.pos);
  });
  return [...narrowings.map(({ left }) => left), ...replacements];
}
