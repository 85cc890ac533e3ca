import { ts } from '../utils/typescript.js';
import { addAwait } from './repairs/add-await.js';
import { createRule } from './support/create-rule.js';
import { abbreviate } from './support/source.js';

const MESSAGE_IDS = {
  'stored-borrow': 'stored',
  'returned-borrow': 'returned',
  'outlives-release': 'outlives',
  'pending-work': 'pending',
  'wrong-lender': 'lender',
  'keeps-lent': 'keeps',
} as const;

/** How a message names what a return or an assignment keeps, unless that is the value itself. */
function dependantAt(at: ts.Node, value: string): string {
  const name = abbreviate(ts.isReturnStatement(at) ? (at.expression ?? at) : at);
  return name === value ? 'This' : `'${name}'`;
}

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
      "{{dependant}} still needs '{{name}}' after {{releaser}} releases it. Hand it over without releasing it, or keep only plain data.",
    pending: "This work may still need '{{name}}' when {{releaser}} releases it. Await or cancel the work before then.",
    pendingMove: "This work may still need '{{name}}' when {{line}} moves it. Await or cancel the work before then.",
    lender:
      "This result depends on '{{name}}', which the contract on {{line}} does not name. Add it there, or return something else.",
    keeps:
      "'{{name}}' keeps what it is given, but the signature on {{line}} only lends that. Give a function that keeps a copy.",
    addAwait: 'Await the work.',
  },
  kinds: ['stored-borrow', 'returned-borrow', 'outlives-release', 'pending-work', 'wrong-lender', 'keeps-lent'],
  repair: (finding, file) => (finding.kind === 'pending-work' ? [addAwait(file, finding)] : []),
  word({ kind, at, subject, other }, { source }) {
    const isUsing = ts.isVariableDeclaration(other);
    if (kind === 'pending-work' && subject === other && !isUsing) return { messageId: 'pendingMove' };
    const line = source.lineOf(other, at);
    // A `using` releases at the end of its block, and not on its own line.
    const releaser = isUsing ? `the 'using' on ${line}` : line;
    return { messageId: MESSAGE_IDS[kind], data: { releaser, dependant: dependantAt(at, source.nameOf(subject)) } };
  },
});
