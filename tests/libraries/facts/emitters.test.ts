import { EventEmitter } from 'node:events';
import { EventEmitter as EventEmitter3 } from 'eventemitter3';
import { expect, test, vi } from 'vitest';

test.each([
  ['node:events', new EventEmitter()],
  ['eventemitter3', new EventEmitter3()],
])(
  'a listener of %s ends by once, or by off with the same function',
  (
    _,
    emitter: Pick<EventEmitter3, 'emit'> &
      Record<'on' | 'once' | 'off', (event: string, listener: () => void) => unknown>,
  ) => {
    const [once, removed, rebound] = [vi.fn(), vi.fn(), vi.fn<() => void>()];
    emitter.once('tick', once);
    emitter.on('tick', removed);
    emitter.on('tick', rebound.bind(null));
    emitter.off('tick', removed);
    emitter.off('tick', rebound.bind(null));
    emitter.emit('tick');
    emitter.emit('tick');
    expect([once, removed, rebound].map(({ mock }) => mock.calls.length)).toEqual([1, 0, 2]);
  },
);

test('off with no handler takes off all in eventemitter3', () => {
  expect(new EventEmitter3().on('tick', vi.fn()).off('tick').listenerCount('tick')).toBe(0);
});
