import { createRule } from './support/create-rule.js';
import { abbreviate, variableFor } from './support/source.js';

const MESSAGE_IDS = {
  'stored-temporary': 'stored',
  'expired-temporary': 'expired',
  'unnamed-owner': 'unnamed',
} as const;

export default createRule({
  name: 'no-stored-temporary',
  description: 'Disallow keeping a temporary, or a view of an owner that has no name',
  messages: {
    stored:
      "'{{name}}', from {{line}}, is temporary, but this keeps it. Keep a copy, or get it again when you need it.",
    expired:
      "'{{name}}' is temporary, but is still used after {{line}} makes it stale. Copy it first, or get it again afterwards.",
    unnamed:
      "This keeps a view of '{{name}}', from {{line}}, which nothing owns. Put the owner in a variable or field that lives as long.",
  },
  kinds: ['stored-temporary', 'expired-temporary', 'unnamed-owner'],
  word({ kind, at, subject }) {
    // In `this.last = reader.row()` the temporary is the call, and not the field that keeps it.
    const isStoredAtOnce = variableFor(subject) === at;
    return { messageId: MESSAGE_IDS[kind], data: isStoredAtOnce ? { name: abbreviate(subject) } : {} };
  },
});
