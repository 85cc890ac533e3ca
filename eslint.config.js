import js from '@eslint/js';
import eslintPlugin from 'eslint-plugin-eslint-plugin';
import ownership from 'eslint-plugin-ownership';
import { defineConfig, globalIgnores } from 'eslint/config';
import tseslint from 'typescript-eslint';

export default defineConfig(
  // The fixtures and the example are data: their bugs are deliberate.
  globalIgnores(['dist', '**/fixtures', 'examples', 'bench/corpus', 'bench/releases']),
  js.configs.recommended,
  tseslint.configs.strictTypeChecked,
  tseslint.configs.stylisticTypeChecked,
  eslintPlugin.configs.recommended,
  {
    languageOptions: {
      parserOptions: { project: ['tsconfig.json', 'tests/tsconfig.json'], tsconfigRootDir: import.meta.dirname },
    },
    // The compiler checks names, in JavaScript too.
    rules: { 'no-undef': 'off' },
  },
  { files: ['src/**/*.{ts,cts}'], extends: [ownership.configs.recommended] },
);
