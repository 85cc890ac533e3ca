import { createRule } from './support/create-rule.js';
import { wordsFor } from './support/releases.js';

const MESSAGE_IDS = {
  'forgotten-field': 'forgotten',
  'no-teardown': 'noTeardown',
  'overwritten-field': 'overwritten',
  'dropped-element': 'dropped',
} as const;

export default createRule({
  name: 'require-field-dispose',
  description: 'Require a class to release the resources that its fields own',
  messages: {
    forgotten:
      "'{{name}}' owns a resource that is never {{released}} by the teardown on {{line}}. There, {{release}}, or mark the field as 'Shared'.",
    noTeardown:
      "'{{name}}' owns a resource, from {{line}}, but its class has no teardown. Add a dispose method and {{release}} there, or mark the field as 'Shared'.",
    overwritten:
      "This overwrites '{{name}}', declared on {{line}}, whose old value is never {{released}}. First {{release}}.",
    dropped:
      "This drops an element of '{{name}}', declared on {{line}}, that is never {{released}}. First {{release}}.",
    skippedSuper:
      "'{{name}}' never calls the teardown of its base, named on {{line}}, so what the base owns leaks. Call it through 'super'.",
  },
  kinds: ['forgotten-field', 'no-teardown', 'overwritten-field', 'dropped-element', 'skipped-super'],
  word(finding) {
    if (finding.kind === 'skipped-super') return { messageId: 'skippedSuper' };
    return { messageId: MESSAGE_IDS[finding.kind], data: wordsFor(finding.resource) };
  },
});
