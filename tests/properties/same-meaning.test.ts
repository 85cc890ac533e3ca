import fc from 'fast-check';
import { expect, test } from 'vitest';
import { lintProgram, search } from './support/lint-program.js';
import { Printer, type Style } from './support/print.js';
import { programs, type Statement } from './support/programs.js';

const styles = fc.record<Style>(
  {
    prefix: fc.constantFrom('close', 'größe_', '連線'),
    wrap: fc.constantFrom('parentheses', 'as', 'non-null', 'satisfies'),
    hasBraces: fc.boolean(),
    swapsArms: fc.boolean(),
    extractsHelpers: fc.boolean(),
  },
  { requiredKeys: [] },
);

function reportsOn(program: Statement, style: Style, order: Statement[]) {
  const { code, reports } = lintProgram(new Printer(program, 'connect()', style));
  // Of the uses that have one cause the first is reported, and swapping arms changes which is first.
  const placeOf = (rule = '', at?: Statement) =>
    style.swapsArms !== undefined && rule.startsWith('no-use') ? 'some use' : order.findIndex((each) => each === at);
  return {
    code,
    reports: [...new Set(reports.map(({ rule, at }) => `${rule ?? ''} ${String(placeOf(rule, at))}`))].sort(),
  };
}

test('edits that keep the meaning keep the reports', () => {
  const keepsReports = fc.property(programs(['direct']), styles, (program, style) => {
    const order = [...new Printer(program, 'connect()').statements.values()];
    const plain = reportsOn(program, style.swapsArms === undefined ? {} : { swapsArms: false }, order);
    const { code, reports } = reportsOn(program, style, order);
    expect(reports, code).toEqual(plain.reports);
  });
  fc.assert(keepsReports, search(150));
});
