// The repositories of the accuracy benchmark. Their checkouts are the user's, and are only read.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { runScript } from './run.js';

/** @typedef {import('./lint-checkout.js').LintedFile} LintedFile */
/** @typedef {import('./lint-checkout.js').Report} Report */
/** @typedef {{ tsconfig: string, folders: string[] }} Project Its paths are relative to the checkout. */
/** @typedef {{ set: string, repo: string, commit: string, projects: Project[] }} Repository */
/** @typedef {Omit<Repository, 'projects'> & { lines: number, reports: Report[], fatal: Report[] }} Result */

/**
 * The entries that are named, or whose set is.
 * @template {{ set: string, repo: string }} Entry
 * @param {Entry[]} entries
 * @param {string[]} names
 */
export function choose(entries, names) {
  const unknown = names.find((name) => !entries.some(({ set, repo }) => name === set || name === repo));
  if (unknown !== undefined) {
    const sets = [...new Set(entries.map(({ set }) => set))];
    throw new Error(`No set or repository is named '${unknown}'. The sets are: ${sets.join(', ')}.`);
  }
  return entries.filter(({ set, repo }) => names.includes(set) || names.includes(repo));
}

/**
 * @param {string} checkouts
 * @param {Repository} repository
 */
function checkoutOf(checkouts, { repo }) {
  return path.join(checkouts, repo.replace('/', '+'));
}

/**
 * Names all that is missing at once, before any time is spent on linting.
 * @param {string} checkouts
 * @param {Repository[]} repositories
 */
export function requireCheckouts(checkouts, repositories) {
  const problems = repositories.flatMap((repository) => {
    const { repo, commit, projects } = repository;
    const missing = ['.', ...projects.flatMap(({ tsconfig, folders }) => [tsconfig, ...folders])]
      .map((place) => path.join(checkoutOf(checkouts, repository), place))
      .find((place) => !existsSync(place));
    return missing ? [`${missing} is missing: ${repo} is needed at commit ${commit}, with its dependencies.`] : [];
  });
  if (problems.length) throw new Error(problems.join('\n'));
}

/**
 * A project whose process fails is one fatal report, so that the rest of a long run is not lost.
 * @param {string} checkout
 * @param {Project} project
 * @param {string} preset
 */
function lintFiles(checkout, { tsconfig, folders }, preset) {
  try {
    return /** @type {LintedFile[]} */ (runScript('lint-checkout.js', [preset, tsconfig, ...folders], checkout));
  } catch {
    const message = `The process that lints ${folders.join(', ')} failed.`;
    return [{ file: tsconfig, lines: 0, reports: [{ place: tsconfig, rule: 'fatal', message }] }];
  }
}

/**
 * @param {string} checkouts
 * @param {Repository} repository
 * @param {string} preset
 * @returns {Result}
 */
export function lintRepository(checkouts, repository, preset) {
  const { projects, ...identity } = repository;
  const linted = projects.flatMap((project) => lintFiles(checkoutOf(checkouts, repository), project, preset));
  // A file that is in several projects counts once, as the last of them sees it.
  const files = [...new Map(linted.map((each) => [each.file, each])).values()];
  const reports = files.flatMap((each) => each.reports);
  return {
    ...identity,
    lines: files.reduce((sum, { lines }) => sum + lines, 0),
    reports: reports.filter(({ rule }) => rule !== 'fatal'),
    fatal: reports.filter(({ rule }) => rule === 'fatal'),
  };
}
