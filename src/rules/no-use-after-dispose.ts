import { isCall } from '../utils/syntax.js';
import { createRule } from './support/create-rule.js';

export default createRule({
  name: 'no-use-after-dispose',
  description: 'Disallow using a resource after its release, and releasing it twice',
  messages: {
    used: "'{{name}}' is used after {{released}} was released on {{line}}. Move the release below the last use.",
    late: "'{{name}}' is used after an await, but the call on {{line}} releases it without waiting for this callback. Finish with it before the first await, or make that call wait.",
    twice: "'{{name}}' was already released on {{line}}. Remove one of the two releases.",
  },
  kinds: ['use-after-release', 'second-release'],
  word({ kind, at, subject, other }, { source }) {
    if (kind === 'second-release') return { messageId: 'twice' };
    const isInCallback = isCall(other) && other.pos < at.pos && at.end < other.end;
    return { messageId: isInCallback ? 'late' : 'used', data: { released: source.referTo(other, subject) } };
  },
});
