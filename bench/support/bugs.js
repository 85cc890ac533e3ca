// Judges a bug of fixes.json by the reports on its file, before and after the fix.
import path from 'node:path';
import { unpack } from './releases.js';
import { runScript } from './run.js';

/** @typedef {import('./lint-file.js').Report} Report */
/** @typedef {Report & { place: string }} PlacedReport */
/**
 * @typedef {object} Bug
 * @property {string} package
 * @property {string} buggy a published version that has the bug
 * @property {string} fixed a published version that has the fix
 * @property {string} file
 * @property {number} line where the bug is in the buggy version
 * @property {number} from the first line of the faulty code around it
 * @property {number} to the last line of that code
 * @property {string} findable `clear` or `hard`
 * @property {string} summary
 * @property {string[]} needs the packages whose types the file needs
 */
/** @typedef {{ bug: Bug, hit: PlacedReport | undefined, staying: PlacedReport[], fatal: PlacedReport[] }} Outcome */

/**
 * A download or a process that fails is one fatal report, so that the rest of a long run is not lost.
 * @param {Bug} bug
 * @param {string} version
 * @param {string} preset
 * @returns {PlacedReport[]}
 */
function lintRelease({ package: name, file, needs }, version, preset) {
  try {
    const folder = unpack(name, version, needs);
    const reports = /** @type {Report[]} */ (runScript('lint-file.js', [preset, file], folder));
    const place = path.relative('.', path.join(folder, file));
    return reports.map((each) => ({ ...each, place: `${place}:${String(each.line)}` }));
  } catch (error) {
    const message = error instanceof Error ? error.message : String(error);
    return [{ place: `${name}@${version}`, line: 0, rule: 'fatal', message }];
  }
}

/**
 * A fix moves lines and can change the advice, so a report is known by its rule and the value that it names.
 * @param {Report} report
 */
function gistOf({ rule, message }) {
  return `${rule} ${/'[^']+'/.exec(message)?.[0] ?? message.replace(/\d+/g, '')}`;
}

/**
 * @param {Report[]} reports
 * @param {Report} like
 */
function countLike(reports, like) {
  return reports.filter((each) => gistOf(each) === gistOf(like)).length;
}

/** @param {Report} report */
function isFatal({ rule }) {
  return rule === 'fatal';
}

/**
 * A bug is caught if its faulty code has a report that the fixed version has not.
 * @param {Bug} bug
 * @param {string} preset
 * @returns {Outcome}
 */
export function judge(bug, preset) {
  const before = lintRelease(bug, bug.buggy, preset);
  const after = before.every(isFatal) ? [] : lintRelease(bug, bug.fixed, preset);
  const gone = before.filter((each) => !isFatal(each) && countLike(before, each) > countLike(after, each));
  return {
    bug,
    // That a report is missing from code that was not analysed proves nothing.
    hit: after.some(isFatal) ? undefined : gone.find(({ line }) => line >= bug.from && line <= bug.to),
    staying: after.filter((each) => !isFatal(each)),
    fatal: [...before, ...after].filter(isFatal),
  };
}
