import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import * as parser from '@typescript-eslint/parser';
import { Linter } from 'eslint';
import plugin from '../../src/index.js';
import { remember } from '../../src/utils/memo.js';
import { ts } from '../../src/utils/typescript.js';

export const FIXTURES = path.join(import.meta.dirname, '../fixtures');

const { options } = ts.parseJsonConfigFileContent(
  ts.readConfigFile(path.join(FIXTURES, 'tsconfig.json'), (file) => ts.sys.readFile(file)).config,
  ts.sys,
  FIXTURES,
);

/** A new checker spends most of its time on the globals of the DOM and of Node, which many samples never name. */
const BARE = { ...options, lib: ['lib.esnext.d.ts'], types: [] };

/** Parsing the standard library takes most of a second, so every program shares the files on disk. */
const parsed = new Map<string, ts.SourceFile | undefined>();

export function sourceFilesIn(folder: string) {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((file) => /\.[cm]?[jt]sx?$/.test(file) && !file.endsWith('.d.ts'))
    .sort();
}

export interface LintOptions {
  preset?: 'recommended' | 'strict';
  settings?: unknown;
  rules?: Linter.RulesRecord;
}

/** A program made of files on disk and of texts, which stand in `root` as if they were files. */
export class Project {
  readonly program;
  readonly #root;

  constructor(files: Record<string, string> | string[], root = FIXTURES, { isBare = false } = {}) {
    const texts = new Map(
      Array.isArray(files) ? [] : Object.entries(files).map(([name, text]) => [path.join(root, name), text]),
    );
    const host = ts.createCompilerHost(options, true);
    const fromDisk = host.getSourceFile.bind(host);
    host.fileExists = (file) => texts.has(file) || ts.sys.fileExists(file);
    host.readFile = (file) => texts.get(file) ?? ts.sys.readFile(file);
    host.directoryExists = (folder) =>
      [...texts.keys()].some((file) => file.startsWith(folder)) || ts.sys.directoryExists(folder);
    host.getSourceFile = (file, language) => {
      const text = texts.get(file);
      if (text !== undefined) return ts.createSourceFile(file, text.replace(/^\uFEFF/, ''), language, true);
      if (!parsed.has(file)) parsed.set(file, fromDisk(file, language));
      return parsed.get(file);
    };
    const names = Array.isArray(files) ? files : Object.keys(files).filter((name) => !name.endsWith('.json'));
    this.#root = root;
    this.program = ts.createProgram(
      names.map((name) => path.join(root, name)),
      isBare ? BARE : options,
      host,
    );
  }

  text(name: string) {
    const file = path.join(this.#root, name);
    return this.program.getSourceFile(file)?.text ?? readFileSync(file, 'utf8');
  }

  lint(name: string, { preset = 'recommended', settings, rules = {} }: LintOptions = {}) {
    const languageOptions = { parser, parserOptions: { programs: [this.program] } };
    const config = [
      plugin.configs[preset],
      {
        files: ['**/*.{ts,tsx,mts,cts,js,jsx}'],
        languageOptions,
        rules,
        settings: settings === undefined ? {} : { ownership: settings },
      },
    ];
    return new Linter({ cwd: this.#root }).verify(this.text(name), config, path.join(this.#root, name));
  }

  typeErrors(name: string) {
    const file = this.program.getSourceFile(path.join(this.#root, name));
    const all = [...this.program.getSyntacticDiagnostics(file), ...this.program.getSemanticDiagnostics(file)];
    return all.map(({ messageText, start = 0 }) => {
      const line = (file?.getLineAndCharacterOfPosition(start).line ?? 0) + 1;
      return `${String(line)}: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`;
    });
  }
}

const projects = new Map<string, Project>();

/** All the files of a folder. The tests that ask for it share its checker, which is most of their cost. */
export function projectIn(folder: string) {
  return remember(projects, folder, () => new Project(sourceFilesIn(folder), folder));
}

/** Lints one text, which may import the fixtures' `./api.js`. */
export function lint(code: string, lintOptions?: LintOptions, name = 'sample.ts') {
  return new Project({ [name]: code }).lint(name, lintOptions);
}

/** Likewise, for a text that needs only the language's own library. */
export function lintBare(code: string, lintOptions?: LintOptions, name = 'sample.ts') {
  return new Project({ [name]: code }, FIXTURES, { isBare: true }).lint(name, lintOptions);
}
