// From `docs/api.md` of better-sqlite3: "After invoking this method, no statements can be created or executed."
import type { Model } from './model.js';
import { packaged } from './specifiers.js';

export const betterSqlite3: readonly Model[] = [
  {
    type: packaged('better-sqlite3', 'Database'),
    release: ['close'],
    holds: 'database',
    duty: 'when-released',
    members: { prepare: { returns: 'borrowed' } },
  },
  { type: packaged('better-sqlite3', 'DatabaseConstructor'), members: { '()': { returns: 'owned' } } },
];
