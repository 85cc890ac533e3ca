import type { Behaviour, Model } from './model.js';

// An operation is lent its session through its options, and never ends it.
const operation: Behaviour = { arguments: { '*.session': 'use' } };

export const mongodb: readonly Model[] = [
  {
    type: { from: 'package', package: 'mongodb', name: 'MongoClient' },
    release: ['close'],
    duty: 'when-released',
    // A closed client can connect again.
    usableAfter: ['*'],
    members: {
      startSession: { returns: 'owned' },
      withSession: { callbacks: { last: { runs: 'now', parameters: ['borrowed'], result: 'returned' } } },
      bulkWrite: operation,
    },
  },
  {
    type: { from: 'package', package: 'mongodb', name: 'ClientSession' },
    release: ['endSession'],
    usableAfter: ['equals', 'inTransaction'],
    members: {
      // The callback runs again after a transient error.
      withTransaction: { callbacks: { 0: { runs: 'each', parameters: ['receiver'], result: 'returned' } } },
    },
  },
  { type: { from: 'package', package: 'mongodb', name: ['Collection', 'Db', 'Admin'] }, members: { '*': operation } },
  // A cursor holds nothing before its first read, and closes itself after its last.
  { type: { from: 'package', package: 'mongodb', name: 'AbstractCursor' }, release: [] },
  {
    type: { from: 'package', package: 'mongodb', name: 'ChangeStream' },
    release: ['close'],
    // One that feeds a listener usually lives as long as the program.
    duty: 'when-released',
    // The loop closes it on the way out, so it is still open in the loop's body.
    usableAfter: ['*'],
    members: { '[Symbol.asyncIterator]': { receiver: 'release' } },
  },
];
