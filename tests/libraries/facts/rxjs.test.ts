import {
  first,
  map,
  share,
  Subject,
  Subscription,
  switchMap,
  take,
  takeUntil,
  takeWhile,
  of,
  type OperatorFunction,
} from 'rxjs';
import { expect, test, vi } from 'vitest';

test('a subject ignores a value after complete, and throws after unsubscribe', () => {
  const subject = new Subject<number>();
  subject.complete();
  subject.next(1);
  subject.unsubscribe();
  expect(() => {
    subject.next(1);
  }).toThrow('object unsubscribed');
});

test('a subscription ends what is added to it, at once if it is closed', () => {
  const [parent, early, late] = [new Subscription(), vi.fn(), vi.fn()];
  parent.add(early);
  parent.unsubscribe();
  parent.add(late);
  expect(early).toHaveBeenCalledOnce();
  expect(late).toHaveBeenCalledOnce();
});

test.each<[string, boolean, OperatorFunction<number, unknown>]>([
  ['take', true, take(1)],
  ['first', true, first()],
  ['takeWhile', true, takeWhile(() => false)],
  ['takeUntil', true, takeUntil(of(1))],
  ['map', false, map(String)],
  ['share', false, share()],
  ['switchMap', false, switchMap(() => of(1))],
])('%s ends a subscription: %s', (_, ends, operator) => {
  const subject = new Subject<number>();
  const subscription = subject.pipe(operator).subscribe();
  subject.next(1);
  expect(subscription.closed).toBe(ends);
});
