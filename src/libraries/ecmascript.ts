import type { Behaviour, Model } from './model.js';

function each(names: readonly string[], behaviour: Behaviour): Record<string, Behaviour> {
  return Object.fromEntries(names.map((name) => [name, behaviour]));
}

const TYPED_ARRAYS = [
  ...['Int8', 'Uint8', 'Uint8Clamped', 'Int16', 'Uint16', 'Int32', 'Uint32'],
  ...['Float16', 'Float32', 'Float64', 'BigInt64', 'BigUint64'],
].map((element) => `${element}Array`);

const compares: Behaviour = { returns: 'unowned', arguments: { '*': 'ignore' } };
const visits = { 0: { runs: 'each', parameters: ['element'] } } as const;
const searches = { 0: { ...visits[0], stopsEarly: true } } as const;
const copies: Behaviour = { returns: { elementsOf: ['this'] } };

const iteration: Record<string, Behaviour> = {
  forEach: { callbacks: visits },
  ...each(['some', 'every', 'findIndex', 'findLastIndex'], { callbacks: searches }),
  ...each(['find', 'findLast'], { returns: 'element', callbacks: searches }),
  ...each(['map', 'flatMap'], { callbacks: { 0: { ...visits[0], result: 'element' } } }),
  ...each(['reduce', 'reduceRight'], {
    returns: { same: 1 },
    callbacks: { 0: { runs: 'each', parameters: ['unowned', 'element'], result: 'returned' } },
  }),
  ...each(['values', 'slice', 'flat', 'toArray', 'toReversed', 'take', 'drop'], copies),
  filter: { ...copies, callbacks: visits },
  toSorted: { ...copies, callbacks: { 0: { runs: 'each' } } },
  entries: { returns: { entriesOf: 'this' } },
};

const lookUps: Record<string, Behaviour> = {
  has: compares,
  get: { returns: 'element', arguments: { 0: 'ignore' } },
  delete: { receiver: 'remove', arguments: { 0: 'ignore' } },
};

const visitsLazily = { runs: 'lazily', parameters: ['element'] } as const;

export const ecmascript: readonly Model[] = [
  {
    type: { from: 'lib', name: ['Array', 'ReadonlyArray'] },
    members: {
      ...iteration,
      ...each(['includes', 'indexOf', 'lastIndexOf'], compares),
      at: { returns: 'element' },
      toSpliced: { returns: { elementsOf: ['this', 2, 3, 4] } },
      with: { returns: { elementsOf: ['this', 1] } },
      concat: { returns: { elementsOf: ['this', 0, 1, 2] } },
      // Appending to an array that is being iterated is how worklists are written.
      push: { receiver: 'write', arguments: { '*': 'insert' } },
      unshift: { receiver: 'reorder', arguments: { '*': 'insert' } },
      fill: { receiver: 'write', returns: { same: 'this' }, arguments: { 0: 'insert' } },
      pop: { receiver: 'reorder', returns: 'taken' },
      shift: { receiver: 'reorder', returns: 'taken' },
      splice: { receiver: 'reorder', returns: { takenFrom: 'this' }, arguments: { '*': 'insert' } },
      sort: { receiver: 'reorder', returns: { same: 'this' }, callbacks: { 0: { runs: 'each' } } },
      reverse: { receiver: 'reorder', returns: { same: 'this' } },
      copyWithin: { receiver: 'write', returns: { same: 'this' } },
    },
  },
  {
    type: { from: 'lib', name: 'ArrayConstructor' },
    members: {
      isArray: compares,
      of: { arguments: { '*': 'adopt' } },
      ...each(['from', 'fromAsync'], {
        returns: { elementsOf: [0] },
        callbacks: { 1: { ...visits[0], elementsOf: 0, result: 'element' } },
        // It then holds only what the callback returns.
        cases: [{ given: '1', returns: 'unowned' }],
      }),
    },
  },
  {
    // The iterators of maps and sets cope with changes to them.
    type: { from: 'lib', name: ['Map', 'ReadonlyMap'] },
    members: {
      ...iteration,
      ...lookUps,
      set: { receiver: 'write', returns: { same: 'this' }, arguments: { 0: 'adopt', 1: 'insert' } },
      clear: { receiver: 'clear' },
    },
  },
  {
    // It neither keeps its keys alive nor can list them.
    type: { from: 'lib', name: 'WeakMap' },
    members: {
      ...lookUps,
      set: { receiver: 'write', returns: { same: 'this' }, arguments: { 0: 'ignore', 1: 'insert' } },
    },
  },
  {
    type: { from: 'lib', name: ['Set', 'ReadonlySet'] },
    members: {
      ...iteration,
      has: compares,
      keys: copies,
      add: { receiver: 'write', returns: { same: 'this' }, arguments: { 0: 'insert' } },
      delete: { receiver: 'remove', arguments: { 0: 'ignore' } },
      clear: { receiver: 'clear' },
    },
  },
  {
    type: { from: 'lib', name: 'WeakSet' },
    members: { has: compares, ...each(['add', 'delete'], { ...compares, receiver: 'write' }) },
  },
  { type: { from: 'lib', name: 'SetConstructor' }, members: { new: { returns: { elementsOf: [0] } } } },
  { type: { from: 'lib', name: 'WeakRefConstructor' }, members: { new: compares } },
  { type: { from: 'lib', name: 'WeakRef' }, members: { deref: { returns: 'weak' } } },
  {
    // Leaving a loop closes an iterator, and one that is dropped holds only memory.
    type: { from: 'lib', name: ['IteratorObject', 'AsyncIteratorObject'] },
    release: [],
    members: {
      ...iteration,
      ...each(['map', 'flatMap'], { callbacks: { 0: { ...visitsLazily, result: 'element' } } }),
      filter: { ...copies, callbacks: { 0: visitsLazily } },
    },
  },
  {
    type: { from: 'lib', name: 'ObjectConstructor' },
    members: {
      values: { returns: { elementsOf: [0] } },
      entries: { returns: { entriesOf: 0 } },
      assign: { returns: { same: 0 }, arguments: { 0: 'write', '*': 'adopt' } },
      ...each(['freeze', 'seal'], { returns: { same: 0 }, arguments: { 0: 'ignore' } }),
      ...each(['keys', 'is', 'hasOwn', 'getPrototypeOf'], compares),
    },
  },
  { type: { from: 'lib', name: 'JSON' }, members: { stringify: compares, parse: { fails: true } } },
  { type: { from: 'lib', name: ['StringConstructor', 'BooleanConstructor'] }, members: { '()': compares } },
  {
    type: { from: 'lib', name: ['Promise', 'PromiseLike'] },
    members: {
      then: {
        callbacks: {
          0: { runs: 'now', when: 'fulfilled', parameters: ['receiver'], result: 'returned' },
          1: { runs: 'now', when: 'rejected', result: 'returned' },
        },
      },
      catch: { returns: { same: 'this' }, callbacks: { 0: { runs: 'now', when: 'rejected', result: 'returned' } } },
      finally: { returns: { same: 'this' }, callbacks: { 0: { runs: 'now' } } },
    },
  },
  {
    type: { from: 'lib', name: 'PromiseConstructor' },
    members: {
      new: { callbacks: { 0: { runs: 'now' } } },
      resolve: { returns: { same: 0 } },
      all: { returns: { same: 0 } },
      ...each(['race', 'any'], { returns: { settlementOf: 0 } }),
      allSettled: { returns: { settlementOf: 0 }, fails: false },
    },
  },
  {
    type: { from: 'lib', name: ['DisposableStack', 'AsyncDisposableStack'] },
    release: ['dispose', 'disposeAsync'],
    members: {
      use: { receiver: 'use', returns: { same: 0 }, arguments: { 0: 'adopt' } },
      adopt: { receiver: 'use', returns: { same: 0 }, arguments: { '*': 'adopt' } },
      defer: { receiver: 'use', arguments: { 0: 'adopt' } },
      move: { receiver: 'consume', returns: 'owned' },
    },
  },
  {
    // A view is tracked as the memory that it shows, so that a transfer reaches every view.
    type: { from: 'lib', name: [...TYPED_ARRAYS, 'DataView', 'ArrayBufferView'] },
    members: {
      ...each(['buffer', 'subarray'], { returns: { same: 'this' } }),
      ...each(['set', 'fill', 'sort', 'reverse', 'copyWithin'], { receiver: 'write' }),
      ...each(['slice', 'map', 'filter', 'toSorted', 'toReversed', 'with'], { returns: 'unowned' }),
    },
  },
  {
    type: { from: 'lib', name: [...TYPED_ARRAYS, 'DataView'].map((name) => `${name}Constructor`) },
    members: { new: { returns: { viewOf: 0 } }, from: { returns: 'unowned' } },
  },
  {
    type: { from: 'lib', name: 'ArrayBuffer' },
    usableAfter: ['detached'],
    members: {
      ...each(['transfer', 'transferToFixedLength'], { receiver: 'move', returns: 'unowned' }),
      slice: { returns: 'unowned' },
    },
  },
];
