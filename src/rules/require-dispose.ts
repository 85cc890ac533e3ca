import type { Leak } from '../analysis/findings.js';
import { createRule } from './support/create-rule.js';
import { usingFor, wordsFor } from './support/releases.js';
import { variableFor } from './support/source.js';

const CIRCUMSTANCES: Readonly<Record<Leak['how'], (line: string) => string>> = {
  never: () => '',
  end: (line) => ` on the paths that miss ${line}`,
  overwrite: (line) => ` before ${line} overwrites it`,
  return: (line) => ` if the return on ${line} is reached`,
  break: (line) => ` if the break on ${line} is reached`,
  continue: (line) => ` if the continue on ${line} is reached`,
  throw: (line) => ` if ${line} throws`,
  call: (line) => ` if the call on ${line} throws`,
  await: (line) => ` if the await on ${line} rejects`,
  yield: (line) => ` if the generator is abandoned at the yield on ${line}`,
};

export default createRule({
  name: 'require-dispose',
  description: 'Require every resource to be released or handed on, on every path',
  messages: {
    scopable: "'{{name}}' is never {{released}}{{when}}. Declare it with '{{using}}', or {{release}} in 'finally'.",
    leaked: "'{{name}}' is never {{released}}{{when}}. Hand it to an owner, or {{release}} in 'finally'.",
  },
  kinds: ['leak'],
  word({ at, other, how, resource }, { source }) {
    const using = usingFor(resource) ?? '';
    const when = other === at ? '' : CIRCUMSTANCES[how](source.lineOf(other, at));
    return {
      messageId: using ? 'scopable' : 'leaked',
      at: variableFor(at),
      data: { ...wordsFor(resource), using, when },
    };
  },
});
