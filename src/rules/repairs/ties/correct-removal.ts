// Makes a removal match the listener that it is meant for.
import type { Mismatch } from '../../../analysis/core/findings.js';
import { routinesIn } from '../../../analysis/origins/function-values.js';
import { compareKeys, mayBeEqual } from '../../../analysis/origins/keys.js';
import { isRemoval, registrationsIn } from '../../../analysis/origins/registrations.js';
import { neighbourhoodOf } from '../../../utils/functions.js';
import { hasEffects, lastName } from '../../../utils/syntax.js';
import { ts } from '../../../utils/typescript.js';
import type { Repair } from '../../support/create-rule.js';
import type { LintedFile } from '../../support/run.js';
import { wordsForListener } from '../../support/ties.js';
import { spanOf } from '../layout.js';
import { Patch } from '../patch.js';
import { isConstantAt } from './constants.js';
import { writeCapture, writtenListenerOf } from './listener.js';
import { matchHandler, type Pair } from './match-handler.js';

export const CORRECTION_MESSAGES = {
  matchSource: "Remove it from '{{source}}'.",
  matchEvent: 'Remove it for {{event}}.',
  matchCapture: "Give the removal the same 'capture' flag.",
  matchHandler: "Remove '{{handler}}', the function that was added.",
  shareHandler: 'Name the function, and give it to both calls.',
  removeInstead: "Call '{{remover}}' instead.",
} as const;

type Correction = Repair<keyof typeof CORRECTION_MESSAGES> | undefined;

/** Gives a removal the options that match, if its own are only constants. */
function matchOptions(file: LintedFile, patch: Patch, { added, removed }: Pair): Patch | undefined {
  const { registration, handler } = removed;
  const options = registration.options?.node;
  const capture = writeCapture(file, added);
  if (!capture || (options && hasEffects(options))) return undefined;
  return patch.replace(
    { pos: handler.end, end: (options ?? handler).end },
    capture.map((each) => `, ${each}`).join(''),
  );
}

function matchSource(file: LintedFile, { added, removed }: Pair): Patch | undefined {
  const patch = new Patch(file, removed.call);
  if (added.source && !isConstantAt(file, added.source, removed.call)) return undefined;
  const source = added.source?.getText() ?? 'window';
  const remover = added.registration.listener.removedBy;
  if (remover !== lastName(removed.call.expression)) return undefined;
  const dot = added.source && ts.isOptionalChain(added.call) ? '?.' : '.';
  return patch.replace(spanOf(removed.call.expression), `${source}${dot}${remover ?? ''}`);
}

function matchEvent(file: LintedFile, { added, removed }: Pair): Patch | undefined {
  if (!added.event || !removed.event || hasEffects(removed.event)) return undefined;
  if (!isConstantAt(file, added.event, removed.call)) return undefined;
  return new Patch(file, removed.call).replace(spanOf(removed.event), added.event.getText());
}

function removeInstead(file: LintedFile, pair: Pair): Correction {
  const { call, registration } = pair.removed;
  const remover = registration.listener.removedBy;
  const name = ts.isPropertyAccessExpression(call.expression) ? call.expression.name : call.expression;
  if (!remover || !ts.isIdentifier(name)) return undefined;
  const patch = new Patch(file, call).replace(spanOf(name), remover);
  return matchOptions(file, patch, pair)?.offer('removeInstead', { remover });
}

/** Whether the removal is just as near to another listener that nothing removes. */
function isAmbiguous({ project }: LintedFile, { added, removed }: Mismatch): boolean {
  const all = registrationsIn(project, routinesIn(neighbourhoodOf(added.call)));
  const removals = all.filter(isRemoval);
  return all.some((other) => {
    if (other === added || other === removed || isRemoval(other)) return false;
    const differences = Object.values(compareKeys(project, other, removed)).filter((each) => each === 'different');
    return differences.length === 1 && !removals.some((each) => mayBeEqual(project, each, other));
  });
}

export function correctRemoval(file: LintedFile, mismatch: Mismatch): Correction {
  const [added, removed] = [mismatch.added, mismatch.removed].map(writtenListenerOf);
  if (!added || !removed || (mismatch.part !== 'action' && isAmbiguous(file, mismatch))) return undefined;
  const pair = { added, removed };
  switch (mismatch.part) {
    case 'source':
      return matchSource(file, pair)?.offer('matchSource', wordsForListener(mismatch.added));
    case 'event':
      return matchEvent(file, pair)?.offer('matchEvent', wordsForListener(mismatch.added));
    case 'capture':
      return matchOptions(file, new Patch(file, removed.call), pair)?.offer('matchCapture');
    case 'handler':
      return matchHandler(file, pair);
    case 'action':
      return removeInstead(file, pair);
  }
}
