// Lints texts as one file of a scratch project, through the project service, as an editor does.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { Linter } from 'eslint';
import ownership from 'eslint-plugin-ownership';
import tseslint from 'typescript-eslint';
import { timed } from './rule-time.js';

const folder = mkdtempSync(path.join(tmpdir(), 'ownership-bench-'));
const file = path.join(folder, 'sample.ts');
const compilerOptions = { strict: true, target: 'esnext', lib: ['esnext', 'dom'], types: [] };
writeFileSync(path.join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
writeFileSync(file, '');
writeFileSync(
  path.join(folder, 'react.d.ts'),
  "declare module 'react' { export function useEffect(effect: () => void | (() => void), inputs: unknown[]): void }",
);
process.on('exit', () => {
  rmSync(folder, { recursive: true });
});

/**
 * The least that a typed rule does: it asks for the type of every callee, and nothing else.
 * @type {import('@typescript-eslint/utils').TSESLint.RuleModule<never>}
 */
const onlyTypes = {
  meta: { type: 'problem', messages: {}, schema: [] },
  create: ({ sourceCode }) => ({
    CallExpression({ callee }) {
      /** @type {import('@typescript-eslint/utils').ParserServicesWithTypeInformation} */ (
        sourceCode.parserServices
      ).getTypeAtLocation(callee);
    },
  }),
};

const clock = { milliseconds: 0 };

/** @satisfies {Record<string, Linter.Config>} */
const CONFIGS = {
  ownership: { ...ownership.configs.recommended, plugins: { ownership: timed(ownership, clock) } },
  floating: { plugins: { ts: timed(tseslint.plugin, clock) }, rules: { 'ts/no-floating-promises': 'error' } },
  types: { plugins: { bench: timed({ rules: { onlyTypes } }, clock) }, rules: { 'bench/onlyTypes': 'error' } },
  none: {},
};

const { root } = path.parse(folder);
const linter = new Linter({ cwd: root });
let edits = 0;

/**
 * Each call is an edit, so that nothing is answered from the last program's caches.
 * @param {string} code
 * @param {keyof typeof CONFIGS} config
 * @param {string} place the file that has this text, if not the scratch project's
 */
export function lintEdit(code, config, place = file) {
  const languageOptions = {
    parser: tseslint.parser,
    parserOptions: { projectService: true, tsconfigRootDir: root },
  };
  clock.milliseconds = 0;
  const start = performance.now();
  const messages = linter.verify(
    `${code}\n// ${String(edits++)}\n`,
    [{ files: ['**/*.ts'], languageOptions }, CONFIGS[config]],
    { filename: place, allowInlineConfig: false },
  );
  const refusal = messages.find(({ ruleId }) => !ruleId);
  if (refusal) throw new Error(refusal.message);
  return { messages, ruleTime: clock.milliseconds, wholeTime: performance.now() - start };
}
