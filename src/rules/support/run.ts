// What the rules share while they lint one file.
import type { ParserServicesWithTypeInformation, TSESLint } from '@typescript-eslint/utils';
import { checkFile } from '../../analysis/check-file.js';
import type { Project } from '../../analysis/core/context.js';
import type { Finding } from '../../analysis/core/findings.js';
import { projectOf } from '../../analysis/project.js';
import { readSettings } from '../../contracts/settings.js';
import { remember } from '../../utils/memo.js';
import type { ts } from '../../utils/typescript.js';
import { withoutModuleScripts } from './module-scripts.js';
import { Source } from './source.js';

type Context = Readonly<TSESLint.RuleContext<string, readonly unknown[]>>;

/** A file that has type information. */
export interface LintedFile {
  readonly node: ts.SourceFile;
  readonly source: Source;
  readonly compilerOptions: ts.CompilerOptions;
  readonly project: Project;
  readonly findings: readonly Finding[];
}

export interface Run {
  /** The rules that are on for the file. */
  readonly rules: string[];
  readonly file: () => LintedFile | undefined;
}

const runs = new WeakMap<object, Run>();

function analyse({ sourceCode, settings, cwd, filename }: Context): LintedFile | undefined {
  const options = readSettings(settings.ownership, cwd);
  if (!sourceCode.parserServices?.program) return undefined;
  const services = sourceCode.parserServices as ParserServicesWithTypeInformation;
  const { program, esTreeNodeToTSNodeMap: nodes } = services;
  // The parsers of Vue and Svelte replace the root of the tree.
  const file = nodes.has(sourceCode.ast) ? nodes.get(sourceCode.ast) : program.getSourceFile(filename);
  if (!file) return undefined;
  const source = new Source(sourceCode, services);
  return {
    node: file,
    source,
    compilerOptions: program.getCompilerOptions(),
    project: projectOf(program, options),
    findings: withoutModuleScripts(checkFile(program, file, options), source, filename),
  };
}

export function runOf(context: Context): Run {
  return remember(runs, context.sourceCode, () => {
    let result: { file: LintedFile | undefined } | undefined;
    return { rules: [], file: () => (result ??= { file: analyse(context) }).file };
  });
}

/** One parsed file may be linted again, with other settings. */
export function endRun(context: Context): void {
  runs.delete(context.sourceCode);
}

/** A TypeScript file should have types, unless it configures a tool or the user has turned them off for it. */
export function lacksTypes({ filename, sourceCode, languageOptions }: Context): boolean {
  if (sourceCode.parserServices?.program) return false;
  const { projectService, project } = { ...languageOptions.parserOptions };
  const isTurnedOff = projectService === false || project === false || (project === null && !projectService);
  return /\.[cm]?tsx?$/.test(filename) && !/\.config\.[cm]?ts$/.test(filename) && !isTurnedOff;
}
