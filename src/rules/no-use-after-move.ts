import { createRule } from './support/create-rule.js';

export default createRule({
  name: 'no-use-after-move',
  description: 'Disallow using a value, or a view of it, after it was given away',
  messages: {
    used: "'{{name}}' is used after {{moved}} was moved on {{line}}. Use it before the move, or give away a copy.",
    repeated:
      "'{{name}}' is moved on {{line}} each time this runs, so the second run uses a moved value. Make a new one for each run.",
  },
  kinds: ['use-after-move'],
  word: ({ at, subject, other }, { source }) => ({
    messageId: at === other ? 'repeated' : 'used',
    data: { moved: source.referTo(other, subject) },
  }),
});
