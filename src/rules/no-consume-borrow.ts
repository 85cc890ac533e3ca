import { createRule } from './support/create-rule.js';
import { abbreviate } from './support/source.js';

export default createRule({
  name: 'no-consume-borrow',
  description: 'Disallow releasing or moving a value that belongs to someone else',
  messages: {
    borrowed:
      "'{{name}}' is {{done}} here, but is only borrowed (see {{line}}). Leave that to its owner, or take it as 'Owned'.",
    shared:
      "'{{name}}' is {{done}} here, but is shared (see {{line}}), and others still use it. Leave that to its owner.",
    kept: "'{{name}}' is {{done}} here, but stays with its owner (see {{line}}). Leave that to its owner, or take it out first.",
    gap: "'{{name}}' is {{done}} here, but its object still has it when the function on {{line}} ends. Put another value in its place, or take the object as 'Owned'.",
    takes:
      "'{{name}}' releases or takes what it is given, but the signature on {{line}} only lends that. Give a function that borrows it.",
    gives:
      "'{{name}}' only lends its result, but the signature on {{line}} promises more. Give a function with the same contract.",
    scoped: "'{{name}}' is moved here, but the 'using' on {{line}} will still release it. Declare it with 'const'.",
  },
  kinds: ['release-of-borrow', 'move-of-borrow', 'gap', 'takes-lent', 'gives-lent'],
  word(finding) {
    if (!('tenure' in finding) && finding.kind !== 'gap')
      return { messageId: finding.kind === 'takes-lent' ? 'takes' : 'gives' };
    const isMove = finding.kind === 'gap' ? finding.isMove : finding.kind === 'move-of-borrow';
    // A call goes by its own name here, and not by that of the place that it is moved to.
    const data = { done: isMove ? 'moved' : 'released', name: abbreviate(finding.subject) };
    if (finding.kind === 'gap') return { messageId: 'gap', data };
    const { tenure } = finding;
    return { messageId: tenure === 'scoped' || tenure === 'shared' || tenure === 'kept' ? tenure : 'borrowed', data };
  },
});
