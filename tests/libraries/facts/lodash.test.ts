import _ from 'lodash';
import { expect, test, vi } from 'vitest';

const timers = () => process.getActiveResourcesInfo().filter((each) => each === 'Timeout').length;

test.each([
  ['debounce', () => _.debounce(vi.fn(), 60_000)],
  ['throttle', () => _.throttle(vi.fn(), 60_000)],
])('a %s has a timer from its first call until cancel()', (_name, make) => {
  const before = timers();
  const later = make();
  expect(timers()).toBe(before);
  later();
  expect(timers()).toBe(before + 1);
  later.cancel();
  expect(timers()).toBe(before);
});

test('flush() leaves no call pending, and the function still works', () => {
  const save = vi.fn();
  const later = _.debounce(save, 1);
  later();
  later.flush();
  later.flush();
  expect(save).toHaveBeenCalledTimes(1);
  later();
  later.flush();
  expect(save).toHaveBeenCalledTimes(2);
});
