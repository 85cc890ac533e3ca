// The packages of the speed benchmarks, laid out as projects of their own. Their sources are installed, never committed.
import { cpSync, existsSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';

export const CORPUS = path.join(import.meta.dirname, '../corpus');

/** @typedef {{ name: string, exclude?: string[], options?: object }} Package */

const assignsFields = { useDefineForClassFields: false, strictPropertyInitialization: false };

/** @type {Package[]} */
const PACKAGES = [
  {
    name: 'puppeteer-core',
    exclude: ['src/templates/**'],
    options: { types: ['node', 'chrome'], rootDirs: ['.', '../../node_modules/puppeteer-core/lib/esm'] },
  },
  {
    name: '@xterm/xterm',
    options: {
      ...assignsFields,
      experimentalDecorators: true,
      paths: Object.fromEntries(['browser', 'common', 'vs'].map((root) => [`${root}/*`, [`./src/${root}/*`]])),
    },
  },
  { name: '@lumino/widgets', options: assignsFields },
  { name: '@jupyterlab/services', exclude: ['src/testutils.ts'], options: assignsFields },
  { name: 'rxjs' },
  { name: 'mongodb', options: { ...assignsFields, lib: ['esnext'] } },
  {
    name: 'livekit-client',
    exclude: ['src/test/**'],
    options: {
      ...assignsFields,
      types: ['node', 'dom-mediacapture-record'],
      rootDirs: ['.', '../../node_modules/livekit-client'],
    },
  },
];

const OPTIONS = {
  target: 'es2022',
  module: 'preserve',
  lib: ['esnext', 'dom'],
  types: ['node'],
  jsx: 'preserve',
  strict: true,
  skipLibCheck: true,
};

/**
 * Copies a package's sources out of `node_modules`, where no linter looks, and returns the project's folder.
 * @param {Package} chosen
 */
export function layOut({ name, exclude = [], options }) {
  const installed = path.join(CORPUS, 'node_modules', name);
  const folder = path.join(CORPUS, 'projects', name.replace('/', '+'));
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  cpSync(path.join(installed, 'src'), path.join(folder, 'src'), {
    recursive: true,
    filter: (file) => !path.basename(file).startsWith('tsconfig'),
  });
  const nested = path.join(installed, 'node_modules');
  if (existsSync(nested)) symlinkSync(nested, path.join(folder, 'node_modules'));
  const config = {
    compilerOptions: { ...OPTIONS, ...options },
    include: ['src'],
    exclude: [...exclude, '**/*.test.ts', '**/*.spec.ts'],
  };
  writeFileSync(path.join(folder, 'tsconfig.json'), JSON.stringify(config));
  return folder;
}

/**
 * The packages that are named, or else all.
 * @param {string[]} names
 */
export function choose(names) {
  return PACKAGES.filter((each) => !names.length || names.includes(each.name));
}
