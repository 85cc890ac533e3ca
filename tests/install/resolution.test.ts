import { describe, expect, test } from 'vitest';
import { reportedIn } from './support/reports.js';
import { install, NEWEST, OLDER } from './support/stacks.js';

const MODES = [
  { name: 'node10', moduleResolution: 'node10', module: 'commonjs', type: 'commonjs' },
  { name: 'node16-esm', moduleResolution: 'node16', module: 'node16', type: 'module' },
  { name: 'node16-cjs', moduleResolution: 'node16', module: 'node16', type: 'commonjs' },
  { name: 'nodenext-esm', moduleResolution: 'nodenext', module: 'nodenext', type: 'module' },
  { name: 'nodenext-cjs', moduleResolution: 'nodenext', module: 'nodenext', type: 'commonjs' },
  { name: 'bundler', moduleResolution: 'bundler', module: 'esnext', type: 'module' },
];

const USES_PLUGIN = `
  import ownership from 'eslint-plugin-ownership';
  export const name: string = ownership.configs.strict.name;`;

describe.each([OLDER, NEWEST])('with TypeScript $typescript', (stack) => {
  // The package's declarations are checked too: nothing here sets `skipLibCheck`.
  const common = { target: 'es2022', lib: ['es2022'], types: [], strict: true, noEmit: true, esModuleInterop: true };
  const allowsNode10 = stack === NEWEST ? { ignoreDeprecations: '6.0' } : {};

  test.each(MODES)('the types resolve and mean their contracts under $name', async (mode) => {
    const { type, module, moduleResolution } = mode;
    const compilerOptions = { ...common, ...allowsNode10, module, moduleResolution };
    const project = (await install(stack)).project('resolution').write({
      'src/package.json': { type },
      'src/plugin.ts': USES_PLUGIN,
      'tsconfig.json': { compilerOptions, files: ['src/move.ts', 'src/plugin.ts'] },
    });
    const [errors, results] = await Promise.all([
      project.tsc('--skipDefaultLibCheck'),
      project.eslint(['src/move.ts']),
    ]);
    expect(errors).toBe('');
    expect(reportedIn(results)).toEqual(['src/move.ts:10 no-use-after-move']);
  });
});
