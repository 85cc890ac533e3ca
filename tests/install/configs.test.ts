import { beforeAll, describe, expect, test } from 'vitest';
import type { Folder } from './support/folder.js';
import { reportedIn } from './support/reports.js';
import { install, OLDEST, STACKS } from './support/stacks.js';

const FAULTS = ['src/main.ts:4 require-dispose', 'src/main.ts:11 no-use-after-move'];

describe.each(STACKS)('from $origin, with ESLint $eslint and TypeScript $typescript', (stack) => {
  let project: Folder;
  beforeAll(async () => {
    project = (await install(stack)).project('faults', 'configs');
  });

  test.each(['eslint.config.js', 'eslint.config.cjs', 'eslint.config.ts'])('lints with %s', async (config) => {
    expect(reportedIn(await project.eslint(['--config', config, 'src']))).toEqual(FAULTS);
  });

  test('type-checks in `defineConfig` and `tseslint.config`, as an ES module and as CommonJS', async () => {
    const twins = {
      'eslint.config.cts': project.read('eslint.config.ts'),
      'tseslint.config.cts': project.read('tseslint.config.ts'),
    };
    const compilerOptions = { module: 'nodenext', strict: true, exactOptionalPropertyTypes: true, skipLibCheck: true };
    project.write({ ...twins, 'tsconfig.configs.json': { compilerOptions, include: ['*.config.*'] } });
    expect(await project.tsc('--noEmit', '--project', 'tsconfig.configs.json')).toBe('');
  });
});

describe('at the bottom of the peer ranges', () => {
  test.each(['eslint.config.js', 'eslint.config.cjs', 'mixed.config.js'])('lints with %s', async (config) => {
    const project = (await install(OLDEST)).project('faults', 'configs');
    expect(reportedIn(await project.eslint(['--config', config, 'src']))).toEqual(FAULTS);
  });
});
