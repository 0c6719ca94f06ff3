import { defineConfig } from '@playwright/test';

process.env.SCENARIST_PROFILE = 'release';

export default defineConfig({
  outputDir: '../test-results/bench',
  workers: 1,
  timeout: 300_000,
  expect: { timeout: 20_000 },
  reporter: 'list',
});
