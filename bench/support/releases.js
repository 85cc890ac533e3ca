// Published versions of packages, laid out as projects of their own. Their sources are downloaded, never committed.
import { execFileSync, execSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';

const RELEASES = path.join(import.meta.dirname, '../releases');

const OPTIONS = {
  target: 'esnext',
  module: 'preserve',
  moduleResolution: 'bundler',
  lib: ['esnext', 'dom'],
  types: ['node'],
  jsx: 'react-jsx',
  strict: true,
  skipLibCheck: true,
  noEmit: true,
  allowImportingTsExtensions: true,
};

/**
 * Only sources and declarations are read, so no package's scripts are run. Windows finds npm only through a shell.
 * @param {string[]} args
 * @param {string} cwd
 */
function npm(args, cwd) {
  execSync(['npm', ...args, '--ignore-scripts'].join(' '), { cwd, stdio: ['ignore', 'ignore', 'pipe'] });
}

/**
 * The folder in which `needs` are installed. All releases of a package that need the same share it.
 * @param {string} name
 * @param {string[]} needs
 */
function homeOf(name, needs) {
  const digest = createHash('sha256').update(needs.join()).digest('hex').slice(0, 8);
  const home = path.join(RELEASES, `${name.replace('/', '+')}-${digest}`);
  if (existsSync(path.join(home, 'package-lock.json'))) return home;
  mkdirSync(home, { recursive: true });
  // Without a manifest here, npm would install into the plugin's own folder.
  writeFileSync(path.join(home, 'package.json'), '{ "private": true }\n');
  npm(['install', '--legacy-peer-deps', '--omit=optional', '--package-lock', '--no-audit', ...needs], home);
  return home;
}

/**
 * Unpacks a version's sources beside the packages whose types they need, once, and returns the project's folder.
 * @param {string} name
 * @param {string} version
 * @param {string[]} needs
 */
export function unpack(name, version, needs) {
  const folder = path.join(homeOf(name, needs), version);
  const tsconfig = path.join(folder, 'tsconfig.json');
  // It is written last, so a download that was interrupted starts again.
  if (existsSync(tsconfig)) return folder;
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  npm(['pack', `${name}@${version}`], folder);
  const [tarball = ''] = readdirSync(folder);
  execFileSync('tar', ['xzf', tarball, '--strip-components=1', 'package/src', 'package/package.json'], { cwd: folder });
  rmSync(path.join(folder, tarball));
  writeFileSync(tsconfig, JSON.stringify({ compilerOptions: OPTIONS, include: ['src'] }));
  return folder;
}
