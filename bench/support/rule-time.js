// Measures the time that rules spend in their own handlers, which includes what they ask of the checker.

/** @typedef {import('eslint').ESLint.Plugin} Plugin */

/**
 * A copy of a plugin whose rules add their time to `clock.milliseconds`.
 * @param {object} plugin
 * @param {{ milliseconds: number }} clock
 * @returns {Plugin}
 */
export function timed(plugin, clock) {
  /**
   * @template {unknown[]} Args
   * @template Result
   * @param {(...args: Args) => Result} work
   * @returns {(...args: Args) => Result}
   */
  const time =
    (work) =>
    (...args) => {
      const start = performance.now();
      try {
        return work(...args);
      } finally {
        clock.milliseconds += performance.now() - start;
      }
    };
  const rules = Object.entries(/** @type {Plugin} */ (plugin).rules ?? {}).map(([name, rule]) => {
    const create = time((/** @type {Parameters<typeof rule.create>[0]} */ context) => {
      const handlers = /** @type {Record<string, (...args: unknown[]) => void>} */ (rule.create(context));
      return Object.fromEntries(Object.entries(handlers).map(([event, handler]) => [event, time(handler)]));
    });
    return /** @type {const} */ ([name, { ...rule, create }]);
  });
  return { rules: Object.fromEntries(rules) };
}

/** @param {number[]} values */
export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;
}
