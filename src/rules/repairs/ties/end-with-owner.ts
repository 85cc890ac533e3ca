// Makes the owner of a listener, a timer or a running value end it.
import type { Leak, LooseTie } from '../../../analysis/core/findings.js';
import { componentAround, effectAround } from '../../../analysis/origins/components.js';
import type { Repair } from '../../support/create-rule.js';
import type { LintedFile } from '../../support/run.js';
import { endInClass } from './end-in-class.js';
import { endInComponent } from './end-in-component.js';
import { endInEffect } from './end-in-effect.js';
import { endInReturnedTeardown } from './end-in-returned.js';
import { startedBy, type Started } from './started.js';

export const ENDING_MESSAGES = {
  addCleanup: 'Add a cleanup that ends it.',
  extendCleanup: 'End it in the cleanup.',
  giveToHook: "Give the returned function to '{{hook}}'.",
  endInTeardown: 'End it in the teardown.',
  addTeardown: "Add '{{teardown}}', and end it there.",
} as const;

type Ending = Repair<keyof typeof ENDING_MESSAGES> | undefined;

function endInFramework(file: LintedFile, started: Started, { hold }: Leak | LooseTie): Ending {
  const effect = effectAround(file.project, started.call);
  // The code cancels such a timer when it sees fit, and may want it to outlast a run of its effect.
  if (effect) return hold.evidence === 'cancelled' ? undefined : endInEffect(file, started, effect);
  const component = componentAround(file.project, started.call);
  return component && endInComponent(file, started, component);
}

export function endWithOwner(file: LintedFile, finding: Leak | LooseTie): Ending {
  const started = startedBy(finding);
  if (!started) return undefined;
  if (finding.kind === 'leak')
    return finding.isInEffect ? endInFramework(file, started, finding) : endInClass(file, started);
  switch (finding.how) {
    case 'effect':
    case 'component':
      return endInFramework(file, started, finding);
    case 'object':
      return endInClass(file, started);
    case 'handle':
      return endInReturnedTeardown(file, started, finding.other);
    // These need a change to the order of the code, or to each of its ways out, that only its author can choose.
    case 'operation':
    case 'race':
    case 'exit':
    case 'again':
    case 'late':
    case 'unread':
      return undefined;
  }
}
