import { createRule } from './support/create-rule.js';

export default createRule({
  name: 'no-consume-borrow',
  description: 'Disallow releasing or moving a value that belongs to someone else',
  messages: {
    borrowed:
      "'{{name}}' is {{done}} here, but is only borrowed (see {{line}}). Leave that to its owner, or take it as 'Owned'.",
    shared:
      "'{{name}}' is {{done}} here, but is shared (see {{line}}), and others still use it. Leave that to its owner.",
    scoped: "'{{name}}' is moved here, but the 'using' on {{line}} will still release it. Declare it with 'const'.",
  },
  kinds: ['release-of-borrow', 'move-of-borrow'],
  word: ({ kind, tenure }) => ({
    messageId: tenure === 'scoped' || tenure === 'shared' ? tenure : 'borrowed',
    data: { done: kind === 'move-of-borrow' ? 'moved' : 'released' },
  }),
});
