import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

export default defineConfig(
  { ignores: ['dist*', 'target', 'test-results'] },
  js.configs.recommended,
  { files: ['src/**/*.ts'], extends: [typescript.configs.strict] },
  // Scripts and tests run in Node. Tests pass some of their functions to the page.
  { files: ['tests/**', 'bench/**', 'scripts/**', '*.js'], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
);
