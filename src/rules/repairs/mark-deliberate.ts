import { outermost } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Repair } from '../support/create-rule.js';
import type { LintedFile } from '../support/run.js';
import { Patch } from './patch.js';

/** Whether a statement does nothing with the value of this expression. */
export function isDropped(acquisition: ts.Node): boolean {
  return ts.isExpressionStatement(outermost(acquisition).parent);
}

export function markDeliberate(file: LintedFile, acquisition: ts.Node): Repair<'markDeliberate'> | undefined {
  if (!isDropped(acquisition)) return undefined;
  return new Patch(file, acquisition).insert(outermost(acquisition).getStart(), 'void ').offer('markDeliberate');
}
