import noBorrowConflict from './no-borrow-conflict.js';
import noConsumeBorrow from './no-consume-borrow.js';
import noEscapingBorrow from './no-escaping-borrow.js';
import noMismatchedRelease from './no-mismatched-release.js';
import noStoredTemporary from './no-stored-temporary.js';
import noUseAfterDispose from './no-use-after-dispose.js';
import noUseAfterMove from './no-use-after-move.js';
import preferUsing from './prefer-using.js';
import requireDispose from './require-dispose.js';
import requireFieldDispose from './require-field-dispose.js';
import validAnnotation from './valid-annotation.js';

export const recommendedRules = {
  'no-borrow-conflict': noBorrowConflict,
  'no-consume-borrow': noConsumeBorrow,
  'no-escaping-borrow': noEscapingBorrow,
  'no-mismatched-release': noMismatchedRelease,
  'no-stored-temporary': noStoredTemporary,
  'no-use-after-dispose': noUseAfterDispose,
  'no-use-after-move': noUseAfterMove,
  'require-dispose': requireDispose,
  'require-field-dispose': requireFieldDispose,
  'valid-annotation': validAnnotation,
};

export const rules = { ...recommendedRules, 'prefer-using': preferUsing };
