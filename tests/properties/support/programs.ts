// Random functions that acquire, use, move and release two resources, as trees of statements.
import fc from 'fast-check';

export type Name = 'a' | 'b';

/** How a statement reaches a resource. All of these mean the same. */
export type Route = 'direct' | 'alias' | 'field' | 'closure' | 'helper';

export type Condition =
  | { kind: 'coin' }
  | { kind: 'flag' | 'parameter'; index: number; isNegated: boolean }
  | { kind: 'both' | 'either'; left: Condition; right: Condition };

export type Statement =
  | { kind: 'use' | 'move' | 'release'; name: Name; route: Route }
  | { kind: 'set'; index: number; value: boolean }
  | { kind: 'return' | 'throw' | 'fail' | 'await' | 'call' }
  | { kind: 'break' | 'continue'; outward: number }
  /** Acquires `name`, which hides any outer resource of that name for the rest of `body`. */
  | { kind: 'acquire'; name: Name; isScoped: boolean; body: Statement[] }
  | { kind: 'if'; condition: Condition; then: Statement[]; otherwise: Statement[] }
  | { kind: 'while' | 'do' | 'for'; body: Statement[] }
  | { kind: 'switch'; cases: Statement[][] }
  | { kind: 'try'; body: Statement[]; handler: Statement[] | undefined; finalizer: Statement[] | undefined };

const name = fc.constantFrom<Name>('a', 'a', 'b');
const index = fc.integer({ min: 0, max: 1 });

const simple: fc.Arbitrary<Condition> = fc.oneof(
  fc.constant({ kind: 'coin' as const }),
  fc.record({ kind: fc.constantFrom('flag', 'parameter'), index, isNegated: fc.boolean() }),
);

const condition: fc.Arbitrary<Condition> = fc.oneof(
  { weight: 4, arbitrary: simple },
  { weight: 1, arbitrary: fc.record({ kind: fc.constantFrom('both', 'either'), left: simple, right: simple }) },
);

function block(depth: number, routes: Route[]): fc.Arbitrary<Statement[]> {
  const route = fc.constantFrom(...routes);
  const leaves: fc.WeightedArbitrary<Statement>[] = [
    {
      weight: 8,
      arbitrary: fc.record({ kind: fc.constantFrom('use', 'use', 'move', 'release', 'release'), name, route }),
    },
    { weight: 2, arbitrary: fc.record({ kind: fc.constant('set'), index, value: fc.boolean() }) },
    { weight: 3, arbitrary: fc.record({ kind: fc.constantFrom('return', 'throw', 'fail', 'await', 'call') }) },
    { weight: 2, arbitrary: fc.record({ kind: fc.constantFrom('break', 'continue'), outward: index }) },
  ];
  if (depth === 0) return fc.array(fc.oneof(...leaves), { maxLength: 3 });
  const body = block(depth - 1, routes);
  const optional = fc.option(body, { nil: undefined, freq: 3 });
  const statement = fc.oneof<fc.WeightedArbitrary<Statement>[]>(
    ...leaves,
    { weight: 2, arbitrary: fc.record({ kind: fc.constant('acquire'), name, isScoped: fc.boolean(), body }) },
    { weight: 5, arbitrary: fc.record({ kind: fc.constant('if'), condition, then: body, otherwise: body }) },
    { weight: 3, arbitrary: fc.record({ kind: fc.constantFrom('while', 'do', 'for'), body }) },
    { weight: 1, arbitrary: fc.record({ kind: fc.constant('switch'), cases: fc.array(body, { maxLength: 3 }) }) },
    { weight: 5, arbitrary: fc.record({ kind: fc.constant('try'), body, handler: optional, finalizer: optional }) },
  );
  return fc.array(statement, { minLength: 1, maxLength: 3 });
}

/** A function that starts by acquiring `a`. */
export function programs(routes: Route[]): fc.Arbitrary<Statement> {
  return fc.record({
    kind: fc.constant('acquire'),
    name: fc.constant('a'),
    isScoped: fc.constant(false),
    body: block(3, routes),
  });
}
