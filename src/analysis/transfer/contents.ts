// Values whose contents can be used up, as a response's body can.
import type { Branch, Operand } from '../../flow/graph.js';
import type { Behaviour, Effect } from '../../libraries/model.js';
import { unwrap } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Tracker } from '../core/context.js';
import { referencesAround } from '../core/matching.js';
import { isAlive, type Reference, type State } from '../core/state.js';
import { move } from './endings.js';
import type { Site } from './site.js';

/** If an operand is a property of the value: the reference to the value, and what a model says of the property. */
function propertyAt(
  { project }: Tracker,
  state: State,
  operand: Operand,
): { whole: Reference; behaviour: Behaviour } | undefined {
  const whole = referencesAround(state, operand).find(
    ({ role, path }) => role === 'self' && path.length === operand.path.length - 1,
  );
  const access = whole && ts.isExpression(operand.node) ? unwrap(operand.node) : undefined;
  const behaviour =
    access && ts.isPropertyAccessExpression(access) ? project.contracts.models.behaviourOfProperty(access) : undefined;
  return whole && behaviour && { whole, behaviour };
}

/** Reads from an operand. If that is the value's contents, they are used up. */
export function drain(tracker: Tracker, state: State, operand: Operand): State {
  const property = isAlive(state) ? propertyAt(tracker, state, operand) : undefined;
  return property?.behaviour.returns === 'contents'
    ? move(tracker, state, property.whole, operand.node, 'consumed')
    : state;
}

const READING: readonly (Effect | undefined)[] = ['use', 'consume', 'lock'];

/** Calls a method of what may be the value's contents. Its result then has them to itself. */
export function callContents({ tracker, operation: { receiver }, callee, results }: Site, before: State): State {
  if (!receiver || !READING.includes(callee.behaviour?.receiver)) return before;
  const state = drain(tracker, before, receiver);
  if (state !== before)
    results.push({ reference: { root: receiver.root, path: receiver.path, role: 'lock' }, rest: [] });
  return state;
}

/** The outcome of a test that shows the value's contents to be missing or intact, if there is one. */
export function reusableOutcome(tracker: Tracker, state: State, { test }: Branch): boolean | undefined {
  if (test.kind !== 'present' && test.kind !== 'compare') return undefined;
  const operands = test.kind === 'present' ? [test.subject] : test.sides;
  const values = operands.flatMap((each) => propertyAt(tracker, state, each)?.behaviour.reusableIf ?? []);
  if (test.kind === 'present') return values.some((value) => !value) ? false : undefined;
  const claim = test.fact?.claim;
  return claim?.kind === 'equals' && values.some((value) => JSON.stringify(value) === claim.constant)
    ? true
    : undefined;
}
