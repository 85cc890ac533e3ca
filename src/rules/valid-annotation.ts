import { createRule } from './support/create-rule.js';

export default createRule({
  name: 'valid-annotation',
  description: 'Require ownership annotations to be consistent, and tags to name something',
  messages: {
    contradiction: "'{{name}}' is both '{{first}}' and '{{second}}'. Keep one of the two.",
    override:
      "'{{name}}' says '{{first}}' here, but its base on {{line}} promises '{{second}}'. Keep the base's contract, or change both.",
    parameter: "'{{name}}' names no parameter of this function. Follow the tag with a parameter's name.",
    method: "'{{name}}' names no method of this type. Follow the tag with a method's name.",
    lender: "{{name}} names nothing that the function on {{line}} is given. Name a parameter, or 'this' in a method.",
    wider:
      "The result of '{{name}}' depends on more than its base on {{line}} allows. Name the same lenders, or change both.",
  },
  kinds: ['contradiction', 'broken-override', 'unknown-parameter', 'unknown-method', 'unknown-lender', 'wider-lenders'],
  word(finding) {
    if ('name' in finding)
      return { messageId: finding.kind === 'unknown-method' ? 'method' : 'parameter', data: { name: finding.name } };
    if (!('modes' in finding)) return { messageId: finding.kind === 'unknown-lender' ? 'lender' : 'wider' };
    const [first, second] = finding.modes;
    return { messageId: finding.kind === 'contradiction' ? 'contradiction' : 'override', data: { first, second } };
  },
});
