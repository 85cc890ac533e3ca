import { configDefaults, defineConfig } from 'vitest/config';

/** These install the packed plugin outside the checkout, and so need the npm registry. */
const INSTALLED = ['tests/install/**/*.test.ts', 'tests/editor/**/*.test.ts'];

export default defineConfig({
  test: {
    projects: [
      {
        test: {
          name: 'unit',
          include: ['tests/**/*.test.ts'],
          exclude: [...configDefaults.exclude, ...INSTALLED],
          // The files share the compiler, and the declarations that it has parsed.
          isolate: false,
          // The compiler makes much short-lived garbage.
          execArgv: ['--max-semi-space-size=64'],
          testTimeout: 120_000,
        },
      },
      {
        test: {
          name: 'installed',
          include: INSTALLED,
          globalSetup: 'tests/install/support/global-setup.ts',
          // The files share their installs.
          fileParallelism: false,
          sequence: { groupOrder: 1 },
          testTimeout: 600_000,
          hookTimeout: 600_000,
        },
      },
    ],
  },
});
