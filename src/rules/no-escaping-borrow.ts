import { ts } from '../utils/typescript.js';
import { addAwait } from './repairs/add-await.js';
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
  hasSuggestions: true,
  messages: {
    stored:
      "'{{name}}' is only borrowed (see {{line}}), but this keeps it for longer. Keep a copy of what you need, or take it as 'Owned' or 'Shared'.",
    returned:
      "'{{name}}' is only borrowed (see {{line}}), but this result depends on it. Return plain data, or take it as 'Owned' or 'Shared'.",
    outlives:
      "This still needs '{{name}}' after {{releaser}} releases it. Hand it over without releasing it, or keep only plain data.",
    pending: "This work may still need '{{name}}' when {{releaser}} releases it. Await or cancel the work before then.",
    addAwait: 'Await the work.',
  },
  kinds: ['stored-borrow', 'returned-borrow', 'outlives-release', 'pending-work'],
  repair: (finding, file) => (finding.kind === 'pending-work' ? [addAwait(file, finding)] : []),
  word({ kind, at, other }, { source }) {
    const line = source.lineOf(other, at);
    // A `using` releases at the end of its block, and not on its own line.
    const releaser = ts.isVariableDeclaration(other) ? `the 'using' on ${line}` : line;
    return { messageId: MESSAGE_IDS[kind], data: { releaser } };
  },
});
