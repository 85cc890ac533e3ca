// What users have installed. Versions are exact, so that a failure means a change in this repository.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { inject } from 'vitest';
import { run } from './command.js';
import { Folder } from './folder.js';

export interface Stack {
  readonly eslint: string;
  readonly typescript: string;
  readonly origin: 'tarball' | 'git';
  readonly extras?: readonly string[];
}

export const NEWEST: Stack = {
  eslint: '10.17.0',
  typescript: '6.0.3',
  origin: 'tarball',
  extras: [
    '@typescript/native@npm:typescript@7.1.2',
    'pnpm@10.34.10',
    'svelte@5.61.1',
    'svelte-eslint-parser@1.13.0',
    'vscode-langservers-extracted@4.10.0',
    'vue@3.5.48',
    'vue-eslint-parser@10.5.1',
  ],
};

export const OLDER: Stack = { eslint: '9.39.5', typescript: '5.2.2', origin: 'tarball' };

export const STACKS: readonly Stack[] = [
  NEWEST,
  OLDER,
  { eslint: OLDER.eslint, typescript: NEWEST.typescript, origin: 'git' },
  { eslint: '10.0.0', typescript: OLDER.typescript, origin: 'tarball' },
];

/** The bottom of both peer ranges. This ESLint has neither `defineConfig` nor configs in TypeScript. */
export const OLDEST: Stack = { eslint: '9.0.0', typescript: '5.2.2', origin: 'tarball' };

export function packagesOf({ eslint, typescript, origin }: Stack) {
  const common = ['typescript-eslint@8.76.0', '@types/node@22.20.8', 'jiti@2.7.0'];
  return [inject('origins')[origin], `eslint@${eslint}`, `typescript@${typescript}`, ...common];
}

/** Installs a stack the first time that any test file asks for it. Those files run one at a time. */
export async function install(stack: Stack) {
  const folder = new Folder(path.join(inject('sandbox'), `${stack.origin}-${stack.eslint}-${stack.typescript}`));
  if (!existsSync(folder.resolve('package-lock.json'))) {
    folder.write({ 'package.json': { private: true } });
    const packages = [...packagesOf(stack), ...(stack.extras ?? [])];
    await run(['npm', 'install', '--save-dev', '--prefer-offline', ...packages], folder.root);
  }
  return folder;
}
