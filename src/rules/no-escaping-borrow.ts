import { createRule } from './support/create-rule.js';

const MESSAGE_IDS = {
  'stored-borrow': 'stored',
  'returned-borrow': 'returned',
  'outlives-release': 'outlives',
  'pending-work': 'pending',
} as const;

export default createRule({
  name: 'no-escaping-borrow',
  description: 'Disallow a borrow, or anything that depends on it, outliving its lender',
  messages: {
    stored:
      "'{{name}}' is only lent, on {{line}}, but this keeps it for longer. Keep a copy of what you need, or take it as 'Owned' or 'Shared'.",
    returned:
      "'{{name}}' is only lent, on {{line}}, but this result depends on it. Return plain data, or take it as 'Owned' or 'Shared'.",
    outlives:
      "This depends on '{{name}}', which is released first, by {{line}}. Hand it over without releasing it, or keep only plain data.",
    pending: "This work may still need '{{name}}' when {{line}} releases it. Await or cancel the work before then.",
  },
  kinds: ['stored-borrow', 'returned-borrow', 'outlives-release', 'pending-work'],
  word: ({ kind }) => ({ messageId: MESSAGE_IDS[kind] }),
});
