// Usage: npm run bench:edits
// Lints a 1,000-line file again and again in one process, as an editor does.
import { median } from './support/rule-time.js';
import { lintEdit } from './support/scratch.js';
import { ordinaryCode, withPrelude } from './support/shapes.js';

const EDITS = 500;
const code = withPrelude(ordinaryCode(1000));
const times = { ownership: /** @type {number[]} */ ([]), floating: /** @type {number[]} */ ([]) };

function heapMegabytes() {
  if (!globalThis.gc) throw new Error('Run this with node --expose-gc.');
  globalThis.gc();
  return (process.memoryUsage().heapUsed / 2 ** 20).toFixed(1);
}

for (let edit = 1; edit <= EDITS; edit++) {
  times.ownership.push(lintEdit(code, 'ownership').ruleTime);
  if (edit % 5 === 0) times.floating.push(lintEdit(code, 'floating').ruleTime);
  if (edit % 100 === 0) console.log(`heap after ${String(edit)} edits: ${heapMegabytes()} MB`);
}
const [ours, theirs] = [median(times.ownership), median(times.floating)];
console.log(
  `rule time for each edit: ${ours.toFixed(1)} ms, no-floating-promises ${theirs.toFixed(1)} ms, ${(ours / theirs).toFixed(2)}×`,
);
