import { CORRECTION_MESSAGES, correctRemoval } from './repairs/ties/correct-removal.js';
import { createRule } from './support/create-rule.js';
import { wordsForListener } from './support/ties.js';

export default createRule({
  name: 'no-mismatched-release',
  description: 'Disallow a removal that cannot undo the listener that it is meant for',
  hasSuggestions: true,
  messages: {
    source:
      "The {{listener}} was added to '{{source}}' on {{line}}, so this removes nothing. Remove it from '{{source}}'.",
    event: 'This handler was added for {{event}} on {{line}}, so this removes nothing. Remove it for the same event.',
    handler:
      'The {{listener}} on {{line}} is a different function, so this removes nothing. Keep the function in a variable or field, and give it to both calls.',
    capture:
      "The {{listener}} on {{line}} has a different 'capture' flag, so this removes nothing. Give both calls the same flag.",
    action: 'This adds the {{listener}} from {{line}} again, where it should remove it.',
    ...CORRECTION_MESSAGES,
  },
  kinds: ['mismatch'],
  repair: (mismatch, file) => [correctRemoval(file, mismatch)],
  word: ({ part, added }) => ({ messageId: part, data: { ...wordsForListener(added), evidence: 'testified' } }),
});
