import fc from 'fast-check';
import { expect, test } from 'vitest';
import { lintProgram, search } from './support/lint-program.js';
import { Printer, type Acquirer } from './support/print.js';
import { programs, type Route } from './support/programs.js';
import { runEveryPath } from './support/run-every-path.js';

const ALL_ROUTES: Route[] = ['direct', 'alias', 'field', 'closure', 'helper'];

test.each<[string, Acquirer, Route[], 'recommended' | 'strict']>([
  ['annotated values', 'connect()', ['direct'], 'recommended'],
  ['annotated values, in strict', 'connect()', ['direct'], 'strict'],
  ['aliases, fields, closures and helpers', 'new Conn()', ALL_ROUTES, 'recommended'],
])('the reports are the faults that running every path meets: %s', (_, acquirer, routes, preset) => {
  const rulesMet = new Set<string>();
  const isExact = fc.property(programs(routes), (program) => {
    const faults = runEveryPath(program, { isStrict: preset === 'strict', isAnnotated: acquirer === 'connect()' });
    const { code, reports } = lintProgram(new Printer(program, acquirer), preset);
    const invented = reports.filter(({ rule, at }) => !faults.some((fault) => fault.rule === rule && fault.at === at));
    // One cause gives one report, and so does one statement.
    const isReported = (fault: (typeof faults)[number]) => reports.some(({ at }) => at === fault.at);
    const missed = faults.filter(
      ({ cause, rule }) => !faults.some((each) => each.cause === cause && each.rule === rule && isReported(each)),
    );
    expect(
      { invented: invented.map(({ text }) => text), missed: missed.map(({ rule, at }) => [rule, at]).slice(0, 1) },
      code,
    ).toEqual({ invented: [], missed: [] });
    for (const { rule } of faults) rulesMet.add(rule);
  });
  fc.assert(isExact, search(200));
  expect([...rulesMet].sort()).toEqual([
    'no-consume-borrow',
    'no-use-after-dispose',
    'no-use-after-move',
    'require-dispose',
  ]);
});
