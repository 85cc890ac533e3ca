// Rules pass a report's kind of evidence in its `data`, which ESLint leaves out of its messages.

/** @typedef {import('eslint').ESLint.Plugin} Plugin */
/** @typedef {{ rule: string, line: number, column: number, evidence: string | undefined }} Note */
/** @typedef {{ line: number, column: number }} Position */
/** @typedef {{ loc: Position | { start: Position }, data?: { evidence?: string } }} Descriptor */

/**
 * A copy of a plugin whose rules add a note to `notes` for each report. Columns count from 1, as in messages.
 * @param {object} plugin
 * @param {Note[]} notes
 * @returns {Plugin}
 */
export function noting(plugin, notes) {
  const rules = Object.entries(/** @type {Plugin} */ (plugin).rules ?? {}).map(([name, rule]) => {
    const create = (/** @type {Parameters<typeof rule.create>[0]} */ context) => {
      const report = (/** @type {Parameters<typeof context.report>[0]} */ descriptor) => {
        const { loc, data } = /** @type {Descriptor} */ (descriptor);
        const { line, column } = 'start' in loc ? loc.start : loc;
        notes.push({ rule: name, line, column: column + 1, evidence: data?.evidence });
        context.report(descriptor);
      };
      // A context is frozen, so it is inherited from.
      /** @type {unknown} */
      const heir = Object.create(context, { report: { value: report } });
      return rule.create(/** @type {typeof context} */ (heir));
    };
    return /** @type {const} */ ([name, { ...rule, create }]);
  });
  return { rules: Object.fromEntries(rules) };
}

/**
 * Removes a message's note, and returns its evidence. Messages at one position keep the order of their notes.
 * @param {Note[]} notes
 * @param {string} rule
 * @param {Position} position
 */
export function takeEvidence(notes, rule, { line, column }) {
  const index = notes.findIndex((note) => note.rule === rule && note.line === line && note.column === column);
  return index < 0 ? undefined : notes.splice(index, 1)[0]?.evidence;
}
