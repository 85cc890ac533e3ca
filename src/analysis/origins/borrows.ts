// What the result of a call is declared to borrow from one of its inputs.
import type { Source } from '../../libraries/model.js';
import { HERE, type Path } from '../../utils/paths.js';
import type { Call } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Project } from '../core/context.js';

export interface Borrow {
  /** Where it is in the result. */
  readonly path: Path;
  readonly role: 'view' | 'lease';
  readonly isMutable?: boolean | undefined;
}

export function borrowsOf({ contracts }: Project, call: Call, source: Source): Borrow[] {
  const { annotations, declarations } = contracts;
  if (ts.isNewExpression(call)) {
    const mode = annotations.ofArgument(call, source, HERE);
    const isLent = mode === 'Borrowed' || mode === 'BorrowedMut' || mode === 'Temporary';
    const type = isLent ? declarations.classOf(call) : undefined;
    return type && annotations.isView(type) ? [{ path: HERE, role: 'lease', isMutable: mode === 'BorrowedMut' }] : [];
  }
  return annotations.ofCallResult(call).flatMap(({ mode, path, lenders }): Borrow[] => {
    if (mode === 'Owned') return lenders?.includes(source) ? [{ path, role: 'lease' }] : [];
    const isView = (mode === 'Borrowed' || mode === 'BorrowedMut') && (lenders?.includes(source) ?? true);
    return isView ? [{ path, role: 'view', isMutable: mode === 'BorrowedMut' }] : [];
  });
}
