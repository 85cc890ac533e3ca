// Publishes the working tree to a temporary folder, as a git repository and as a tarball.
import { cpSync, existsSync, mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type { TestProject } from 'vitest/node';
import { run } from './command.js';

declare module 'vitest' {
  interface ProvidedContext {
    /** A folder outside the checkout, which lasts for the whole run. */
    sandbox: string;
    /** What `npm install` takes to install the plugin. */
    origins: { tarball: string; git: string };
  }
}

const CHECKOUT = path.join(import.meta.dirname, '../../..');

async function commitWorkingTree(repository: string) {
  const listing = await run(['git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard'], CHECKOUT);
  const files = listing.split('\0').filter((file) => file && existsSync(path.join(CHECKOUT, file)));
  for (const file of files) cpSync(path.join(CHECKOUT, file), path.join(repository, file));

  const settings = ['user.name=Test', 'user.email=test@example.com', 'commit.gpgsign=false'];
  await run(['git', 'init'], repository);
  await run(['git', 'add', '--all'], repository);
  await run(['git', ...settings.flatMap((each) => ['-c', each]), 'commit', '--message', 'Publish'], repository);
  return `git+${pathToFileURL(repository).href}`;
}

/** Packs a folder whose `dist` holds nothing but a leftover, which the tarball must not. */
async function pack(repository: string) {
  symlinkSync(path.join(CHECKOUT, 'node_modules'), path.join(repository, 'node_modules'), 'junction');
  mkdirSync(path.join(repository, 'dist'));
  writeFileSync(path.join(repository, 'dist/stale.js'), '');
  const output = await run(['npm', 'pack'], repository);
  return path.join(repository, output.trim().split('\n').at(-1) ?? '');
}

export default async function setup(project: TestProject) {
  const sandbox = realpathSync(mkdtempSync(path.join(tmpdir(), 'ownership-')));
  const cleanUp = () => {
    rmSync(sandbox, { recursive: true, force: true });
  };
  try {
    const repository = path.join(sandbox, 'repository');
    project.provide('sandbox', sandbox);
    project.provide('origins', { git: await commitWorkingTree(repository), tarball: await pack(repository) });
    return cleanUp;
  } catch (error) {
    cleanUp();
    throw error;
  }
}
