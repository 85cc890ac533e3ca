import { addTeardown } from './repairs/add-teardown.js';
import { callSuper } from './repairs/call-super.js';
import { markShared } from './repairs/mark-shared.js';
import { releaseFieldFirst } from './repairs/release-first.js';
import { ownTeardownOf, releaseInTeardown } from './repairs/release-in-teardown.js';
import { createRule } from './support/create-rule.js';
import { missingHookAround } from './support/hooks.js';
import { wordsFor, wordsForHold } from './support/releases.js';

const MESSAGE_IDS = {
  'forgotten-field': 'forgotten',
  'no-teardown': 'noTeardown',
  'overwritten-field': 'overwritten',
  'dropped-element': 'dropped',
} as const;

export default createRule({
  name: 'require-field-dispose',
  description: 'Require a class to release the resources that its fields own',
  hasSuggestions: true,
  messages: {
    forgotten:
      "'{{name}}' owns a resource that is never {{released}} by the teardown on {{line}}.{{hold}} Either {{release}} there, or mark the field as 'Shared' if its owner is elsewhere.",
    inherited:
      "'{{name}}' owns a resource that is never {{released}}: the class on {{line}} only inherits its teardown.{{hold}} Override that and {{release}} there, or mark the field as 'Shared' if its owner is elsewhere.",
    noHook:
      "'{{name}}' owns a resource that is never {{released}}: the component on {{line}} has no '{{hook}}'.{{hold}} Add that and {{release}} there, or mark the field as 'Shared' if its owner is elsewhere.",
    noTeardown:
      "'{{name}}' owns a resource, from {{line}}, but its class has no teardown.{{hold}} Add a dispose method and {{release}} there, or mark the field as 'Shared' if its owner is elsewhere.",
    overwritten:
      "This overwrites '{{name}}', declared on {{line}}, whose old value is never {{released}}.{{hold}} First {{release}}.",
    dropped:
      "This drops an element of '{{name}}', declared on {{line}}, that is never {{released}}.{{hold}} First {{release}}.",
    skippedSuper:
      "'{{name}}' never calls the teardown of its base, named on {{line}}, so what the base owns leaks. Call it through 'super'.",
    releaseInTeardown: 'Release it in the teardown.',
    addTeardown: 'Add a teardown that releases it.',
    releaseFirst: 'Release the old value first.',
    callSuper: "Call the base's teardown.",
    markShared: "Mark the field as 'Shared'.",
  },
  kinds: ['forgotten-field', 'no-teardown', 'overwritten-field', 'dropped-element', 'skipped-super'],
  repair(finding, file) {
    if (finding.kind === 'skipped-super') return [callSuper(file, finding)];
    const isLost = finding.kind === 'overwritten-field' || finding.kind === 'dropped-element';
    if (isLost) return [releaseFieldFirst(file, finding)];
    const release = ownTeardownOf(finding) ? releaseInTeardown : addTeardown;
    return [release(file, finding), markShared(file, finding)];
  },
  word(finding, { source, project }) {
    const hold = wordsForHold(finding.hold, source, finding.at);
    if (finding.kind === 'skipped-super') return { messageId: 'skippedSuper', data: hold };
    const data = { ...wordsFor(finding.resource), ...hold, name: source.nameOf(finding.subject, finding.inside) };
    if (finding.kind !== 'forgotten-field' || ownTeardownOf(finding))
      return { messageId: MESSAGE_IDS[finding.kind], data };
    const hook = missingHookAround(project.contracts, finding.subject);
    return { messageId: hook ? 'noHook' : 'inherited', data: { ...data, hook } };
  },
});
