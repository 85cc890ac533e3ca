import type { Behaviour, Model } from './model.js';

// An operation is lent its session through its options, and never ends it.
const operation: Behaviour = { arguments: { '*.session': 'use' } };
// A database, a collection or a cursor works through its client.
const handle: Behaviour = { ...operation, endsWithReceiver: true };

export const mongodb: readonly Model[] = [
  {
    type: { from: 'package', package: 'mongodb', name: 'MongoClient' },
    release: ['close'],
    duty: 'when-released',
    // A closed client rejects every operation until it is connected again.
    usableAfter: ['connect', 'on', 'once'],
    members: {
      db: handle,
      startSession: { returns: 'owned', endsWithReceiver: true },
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
  {
    type: { from: 'package', package: 'mongodb', name: ['Collection', 'Db', 'Admin'] },
    members: {
      '*': operation,
      admin: handle,
      aggregate: handle,
      collection: handle,
      find: handle,
      listCollections: handle,
      listIndexes: handle,
    },
  },
  // A cursor holds nothing before its first read, and closes itself after its last.
  { type: { from: 'package', package: 'mongodb', name: 'AbstractCursor' }, release: [] },
  {
    type: { from: 'package', package: 'mongodb', name: 'ChangeStream' },
    release: ['close'],
    // One that feeds a listener usually lives as long as the program.
    duty: 'when-released',
    usableAfter: ['on', 'once'],
    // The loop closes it on the way out, so it is still open in the loop's body.
    members: { '[Symbol.asyncIterator]': { receiver: 'adopt' } },
  },
];
