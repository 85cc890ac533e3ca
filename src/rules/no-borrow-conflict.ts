import { createRule } from './support/create-rule.js';

const MESSAGE_IDS = {
  'write-through-borrow': 'readOnly',
  'write-while-borrowed': 'borrowed',
  'read-while-lent': 'lent',
  'write-while-iterating': 'iterating',
  'writes-lent': 'writes',
} as const;

export default createRule({
  name: 'no-borrow-conflict',
  description: 'Disallow writing through a read-only borrow, or to something that is borrowed or being iterated',
  messages: {
    readOnly:
      "'{{name}}' is written to, but is borrowed only for reading (see {{line}}). Take it as 'BorrowedMut', or change a copy.",
    borrowed:
      "'{{name}}' is written to while a borrow of it is still in use on {{line}}. Finish with the borrow first, or use a copy.",
    lent: "'{{name}}' is used while a mutable borrow of it is still in use on {{line}}. Finish with that borrow first.",
    writes:
      "'{{name}}' writes to what it is given, but the signature on {{line}} lends that only for reading. Give a function that only reads it.",
    iterating:
      "'{{name}}' is changed while {{line}} iterates over it, so elements are skipped or seen twice. Iterate over a copy.",
  },
  kinds: ['write-through-borrow', 'write-while-borrowed', 'read-while-lent', 'write-while-iterating', 'writes-lent'],
  word: ({ kind }) => ({ messageId: MESSAGE_IDS[kind] }),
});
