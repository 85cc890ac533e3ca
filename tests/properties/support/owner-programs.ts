// Random owners that start listeners, intervals and subscriptions, and end some of them in each way that they can end.
import fc from 'fast-check';

export type Owner = 'call' | 'effect' | 'object' | 'handle' | 'operation';

export interface Listener {
  readonly kind: 'listener';
  /** `bus` is an emitter that the owner is given, and `own` a target that it makes. */
  readonly source: 'window' | 'document' | 'bus' | 'own';
  readonly isOnce: boolean;
  readonly captures: boolean;
  /** What each of its removals gets wrong. */
  readonly flaw: 'capture' | 'function' | undefined;
}

export type Tie = Listener | { readonly kind: 'interval' | 'subscription' };

/** One way for an owner to end. */
export interface Ending {
  /** For each tie, whether this way ends it. */
  readonly ends: readonly boolean[];
  /** Whether it does so in a local function. */
  readonly isIndirect: boolean;
  /** Whether it throws or rejects, where its owner can. */
  readonly fails: boolean;
}

export interface Program {
  readonly owner: Owner;
  readonly ties: readonly Tie[];
  /** For each tie, an early exit after its start. In an operation, it is what the tie's callback does. */
  readonly early: readonly (Ending | undefined)[];
  /** The end of the body, the cleanup, the teardown or the deadline. */
  readonly last: Ending;
  /** Whether the last ending of a call is in a `finally`. */
  readonly hasFinally: boolean;
}

/** A tie is known by its event, when it runs. */
export const EVENTS = ['focus', 'scroll', 'keydown'];

const oneForEachTie = <T>(item: fc.Arbitrary<T>) =>
  fc.array(item, { minLength: EVENTS.length, maxLength: EVENTS.length });

const mostly = fc.constantFrom(true, true, false);

function ties(owner: Owner): fc.Arbitrary<Tie> {
  const isOperation = owner === 'operation';
  const listener = fc
    .record({
      kind: fc.constant('listener'),
      source: fc.constantFrom('window', 'document', 'bus', 'own'),
      // Elsewhere, a listener that waits for one event is taken to get it.
      isOnce: isOperation ? fc.boolean() : fc.constant(false),
      captures: fc.boolean(),
      flaw: fc.constantFrom(undefined, undefined, undefined, undefined, 'capture', 'function'),
    })
    .filter(({ source, flaw }) => source !== 'bus' || flaw !== 'capture');
  const value = fc.record({ kind: fc.constantFrom('interval', 'subscription') });
  return fc.oneof({ weight: 2, arbitrary: listener }, { weight: 1, arbitrary: value });
}

export function ownerPrograms(owner: Owner): fc.Arbitrary<Program> {
  const ending = (ends: fc.Arbitrary<boolean>) =>
    fc.record({ ends: oneForEachTie(ends), isIndirect: fc.boolean(), fails: fc.boolean() });
  const hasExits = owner === 'call' || owner === 'effect';
  const early = hasExits ? fc.option(ending(mostly), { nil: undefined, freq: 2 }) : fc.constant(undefined);
  return fc.record({
    owner: fc.constant(owner),
    ties: fc.array(ties(owner), { minLength: 1, maxLength: EVENTS.length }),
    early: oneForEachTie<Ending | undefined>(owner === 'operation' ? ending(mostly) : early),
    // A call that never ends a tie only installs it, and the program owns that.
    last: ending(owner === 'call' ? fc.constant(true) : mostly),
    hasFinally: fc.constantFrom(false, false, false, true),
  });
}
