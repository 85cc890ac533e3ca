import { checkManualScopes } from '../analysis/verdicts/manual-scopes.js';
import { unwrapAwaited } from '../utils/syntax.js';
import type { ts } from '../utils/typescript.js';
import { declareUsing } from './repairs/declare-using.js';
import { localFor } from './repairs/local.js';
import { createRule } from './support/create-rule.js';

export default createRule({
  name: 'prefer-using',
  description: 'Require `using` in place of a `try`/`finally` that only releases one variable',
  type: 'suggestion',
  hasSuggestions: true,
  messages: {
    manual: "'{{name}}' is released by hand on {{line}}. Declare it with '{{using}}', and remove the 'finally'.",
    declareUsing: "Declare it with '{{using}}'.",
  },
  kinds: ['manual-scope'],
  find: ({ project, node }) => checkManualScopes(project, node),
  word: ({ isAsync }) => ({ messageId: 'manual', data: { using: isAsync ? 'await using' : 'using' } }),
  repair({ at }, file) {
    const { initializer } = at.parent as ts.VariableDeclaration;
    const local = initializer && localFor(file, unwrapAwaited(initializer));
    return [local && declareUsing(file, local)];
  },
});
