// Usage: npm run bench:edits
// Lints a 1,000-line file again and again in one process, as an editor does.
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { choose, layOut } from './support/packages.js';
import { median } from './support/rule-time.js';
import { lintEdit } from './support/scratch.js';
import { ordinaryCode, withPrelude } from './support/shapes.js';

const LINES = 1000;
const TIMED_EDITS = 21;
const EDITS = 500;

function heapMegabytes() {
  if (!globalThis.gc) throw new Error('Run this with node --expose-gc.');
  globalThis.gc();
  return (process.memoryUsage().heapUsed / 2 ** 20).toFixed(1);
}

/** @param {import('./support/packages.js').Package} chosen */
function nearestInLength(chosen) {
  const folder = path.join(layOut(chosen), 'src');
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => /(?<!\.(d|test|spec))\.ts$/.test(name) && !chosen.exclude?.includes(`src/${name}`))
    .map((name) => {
      const [place, title] = [path.join(folder, name), `${chosen.name}/${name}`];
      const code = readFileSync(place, 'utf8');
      return { title, place, code, distance: Math.abs(code.split('\n').length - LINES) };
    });
  return files.reduce((best, each) => (each.distance < best.distance ? each : best));
}

/** @param {{ title: string, code: string, place?: string }} sample */
function compare({ title, code, place }) {
  const pairs = Array.from({ length: TIMED_EDITS }, () => ({
    ours: lintEdit(code, 'ownership', place).ruleTime,
    theirs: lintEdit(code, 'floating', place).ruleTime,
  }));
  const [ours, theirs] = [median(pairs.map((each) => each.ours)), median(pairs.map((each) => each.theirs))];
  console.log(`| ${title} | ${ours.toFixed(0)} ms | ${theirs.toFixed(0)} ms | ${(ours / theirs).toFixed(2)}× |`);
  return { ours, theirs };
}

const generated = withPrelude(ordinaryCode(LINES));
for (let edit = 1; edit <= EDITS; edit++) {
  lintEdit(generated, 'ownership');
  if (edit % 100 === 0) console.log(`heap after ${String(edit)} edits: ${heapMegabytes()} MB`);
}

console.log('\n| File | Rule time | no-floating-promises | Ratio |\n| --- | --: | --: | --: |');
compare({ title: 'Generated, with 50 resources', code: generated });
const times = choose([]).map((each) => compare(nearestInLength(each)));
const total = (/** @type {'ours' | 'theirs'} */ side) => times.reduce((sum, each) => sum + each[side], 0);
console.log(`\nThe published files together: ${(total('ours') / total('theirs')).toFixed(2)}×`);
