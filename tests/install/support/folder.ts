import { cpSync, mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { ESLint } from 'eslint';
import { attempt, run } from './command.js';

const FIXTURES = path.join(import.meta.dirname, '../fixtures');

/** A user's folder, and the tools that are installed for it. */
export class Folder {
  readonly root;
  readonly #installRoot;

  constructor(root: string, installRoot = root) {
    this.root = root;
    this.#installRoot = installRoot;
  }

  resolve(file: string) {
    return path.join(this.root, file);
  }

  /** The path of a file of an installed package. */
  installed(file: string) {
    return path.join(this.#installRoot, 'node_modules', file);
  }

  read(file: string) {
    return readFileSync(this.resolve(file), 'utf8');
  }

  /** An object is written as JSON. */
  write(files: Record<string, string | object>) {
    for (const [file, content] of Object.entries(files)) {
      mkdirSync(path.dirname(this.resolve(file)), { recursive: true });
      writeFileSync(this.resolve(file), typeof content === 'string' ? content : JSON.stringify(content));
    }
    return this;
  }

  /** Copies in the `base` fixture, and the given ones over it. */
  copy(...fixtures: string[]) {
    for (const name of ['base', ...fixtures]) cpSync(path.resolve(FIXTURES, name), this.root, { recursive: true });
    return this;
  }

  /** A new project inside this folder, which shares its packages. */
  project(...fixtures: string[]) {
    return new Folder(mkdtempSync(this.resolve('project-')), this.#installRoot).copy(...fixtures);
  }

  /** The results of ESLint's command line, whose file names are made relative. */
  async eslint(parameters: string[] = ['.'], variables?: NodeJS.ProcessEnv) {
    const command = ['node', this.installed('eslint/bin/eslint.js'), '--format', 'json', ...parameters] as const;
    const { stdout, stderr } = await attempt(command, this.root, variables);
    if (!stdout) throw new Error(stderr);
    return (JSON.parse(stdout) as ESLint.LintResult[])
      .map(({ filePath, messages }) => ({ file: path.relative(this.root, filePath), messages }))
      .sort((a, b) => a.file.localeCompare(b.file));
  }

  /** Rejects with the compiler's errors, if it has any. */
  tsc(...parameters: string[]) {
    return run(['node', this.installed('typescript/bin/tsc'), ...parameters], this.root);
  }
}
