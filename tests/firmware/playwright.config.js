import { defineConfig } from '@playwright/test';

export default defineConfig({
  outputDir: '../../test-results/firmware',
  workers: 1,
  timeout: 120_000,
  expect: { timeout: 20_000 },
  reporter: 'list',
});
