// Short ways to write what models say most often.
import type { Behaviour, Names, Specifier } from './model.js';

export const lib = (name: Names): Specifier => ({ from: 'lib', name });

export const packaged = (packages: Names, name: Names): Specifier => ({ from: 'package', package: packages, name });

/** Any class that has this member. Frameworks find their hooks by name, and so does this. */
export const having = (member: string): Specifier => ({ from: 'shape', members: [member] });

/** The same behaviour for several members. */
export const alike = (names: readonly string[], behaviour: Behaviour): Record<string, Behaviour> =>
  Object.fromEntries(names.map((name) => [name, behaviour]));

const adds = (action: 'add' | 'once', removedBy: string): Behaviour => ({
  // The first argument is the event's name.
  arguments: { 0: 'ignore' },
  callbacks: { 1: { runs: action === 'once' ? 'later' : 'repeatedly' } },
  listener: { action, event: 0, handler: 1, removedBy },
});

const removes: Behaviour = {
  receiver: 'ignore',
  arguments: { '*': 'ignore' },
  listener: { action: 'remove', event: 0, handler: 1 },
};

/** The methods of Node's `EventEmitter`, which other emitters copy. */
export const emitterMembers: Readonly<Record<string, Behaviour>> = {
  on: adds('add', 'off'),
  once: adds('once', 'off'),
  addListener: adds('add', 'removeListener'),
  prependListener: adds('add', 'off'),
  prependOnceListener: adds('once', 'off'),
  off: removes,
  removeListener: removes,
  removeAllListeners: removes,
};
