// Usage: node lint-project.js CONFIG[+CONFIG], in a project's folder. Prints the run's peak memory as JSON.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { ESLint } from 'eslint';
import tseslint from 'typescript-eslint';
import { CORPUS } from './packages.js';

const presets = async () => (await import('eslint-plugin-ownership')).default.configs;

/** Each plugin is loaded only by the runs that use it, since loading is part of the cost. */
const CONFIGS = new Map(
  /** @type {[string, () => unknown][]} */ ([
    ['none', () => ({})],
    ['recommended', async () => (await presets()).recommended],
    ['strict', async () => (await presets()).strict],
    ['floating', () => ({ plugins: { ts: tseslint.plugin }, rules: { 'ts/no-floating-promises': 'error' } })],
    ['typechecked', () => tseslint.configs.recommendedTypeChecked],
    [
      'jupyter',
      () => ({
        plugins: {
          jupyter: /** @type {unknown} */ (createRequire(path.join(CORPUS, 'package.json'))('@jupyter/eslint-plugin')),
        },
        rules: { 'jupyter/require-disposable-ownership': 'error', 'jupyter/require-disposable-transfer': 'error' },
      }),
    ],
  ]),
);

const chosen = await Promise.all(
  (process.argv[2] ?? '').split('+').map((name) => Promise.resolve(CONFIGS.get(name)?.())),
);
/** @type {unknown} */
const project = JSON.parse(readFileSync('tsconfig.json', 'utf8'));
const languageOptions = {
  parser: tseslint.parser,
  parserOptions: { projectService: true, tsconfigRootDir: process.cwd() },
};
const overrideConfig = /** @type {import('eslint').Linter.Config[]} */ ([
  { ignores: ['**/*.d.ts', .../** @type {{ exclude: string[] }} */ (project).exclude] },
  ...chosen.flat(),
  { files: ['**/*.{ts,tsx}'], languageOptions },
]);
await new ESLint({ overrideConfigFile: true, allowInlineConfig: false, overrideConfig }).lintFiles('src/**/*.{ts,tsx}');
process.stdout.write(JSON.stringify({ megabytes: process.resourceUsage().maxRSS / 1024 }));
