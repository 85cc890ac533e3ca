// Usage: npm run bench:growth [-- WORD]
// Rule time at a size and at a tenth of it, beside that of a rule that only asks for types.
import { median } from './support/rule-time.js';
import { lintEdit } from './support/scratch.js';
import { finallyInsideFinally, shapes } from './support/shapes.js';

const RUNS = 5;
const [, , word = ''] = process.argv;

/**
 * @param {string} code
 * @param {'ownership' | 'types' | 'none'} config
 */
function measure(code, config, runs = RUNS) {
  const results = Array.from({ length: runs }, () => lintEdit(code, config));
  const messages = results[0]?.messages.map(({ messageId, message }) =>
    /^not|failed/.test(messageId ?? 'failed') ? message : 'leak',
  );
  if (config === 'ownership' && messages?.join() !== 'leak')
    throw new Error(`Expected one leak, but got: ${String(messages?.slice(0, 3))}`);
  return {
    rule: median(results.map(({ ruleTime }) => ruleTime)),
    whole: median(results.map(({ wholeTime }) => wholeTime)),
  };
}

for (const { write, size } of shapes) measure(write(size / 10), 'ownership', 2);

console.log(
  '| Shape | Size | At a tenth | At full size | Growth | Growth of types alone |\n| --- | --: | --: | --: | --: | --: |',
);
for (const { name, size, write } of shapes.filter((shape) => shape.name.includes(word))) {
  const [small = NaN, large = NaN, typesSmall = NaN, typesLarge = NaN] = /** @type {const} */ ([
    'ownership',
    'types',
  ]).flatMap((config) => [size / 10, size].map((count) => measure(write(count), config).rule));
  const cells = [
    name,
    size,
    `${small.toFixed(1)} ms`,
    `${large.toFixed(1)} ms`,
    `${(large / small).toFixed(1)}×`,
    `${(typesLarge / typesSmall).toFixed(1)}×`,
  ];
  console.log(`| ${cells.join(' | ')} |`);
}

if ('finally inside finally'.includes(word)) {
  console.log('\n| Depth of finally inside finally | Whole run, no rules | Rule time |\n| --: | --: | --: |');
  for (const depth of [4, 8, 12, 16]) {
    const code = finallyInsideFinally(depth);
    console.log(
      `| ${String(depth)} | ${measure(code, 'none', 1).whole.toFixed(0)} ms | ${measure(code, 'ownership', 1).rule.toFixed(1)} ms |`,
    );
  }
}
