import fc from 'fast-check';
import { expect, test } from 'vitest';
import { contractPrograms } from './support/contract-programs.js';
import { judge } from './support/judge-contracts.js';
import { search } from './support/lint-program.js';

test('`strict` reports every annotated program that misuses a value on some path', async () => {
  const verdicts = await judge(fc.sample(contractPrograms, search(150)));
  const faulty = verdicts.filter(({ faults }) => faults.length);
  const correct = verdicts.filter(({ faults }) => !faults.length);

  // A sample is not shrunk, so the shortest comes first.
  const [missed] = faulty.filter(({ reports }) => !reports.length).sort((a, b) => a.text.length - b.text.length);
  expect(missed?.faults, missed?.text).toBeUndefined();

  // To report everything would pass too. A careless step is often reported although it happens to do no harm.
  expect(faulty.length).toBeGreaterThan(verdicts.length / 3);
  expect(correct.length).toBeGreaterThan(verdicts.length / 3);
  expect(correct.filter(({ reports }) => !reports.length).length).toBeGreaterThan(correct.length * 0.9);
  expect([...new Set(faulty.flatMap(({ faults }) => faults))].sort()).toEqual([
    'given up by a borrower',
    'never released',
    'released twice',
    'used after its loan',
    'used after its move',
    'used after its release',
    'used after its source changed',
    'written through a read borrow',
  ]);
});
