import { defineConfig } from '@playwright/test';

export default defineConfig({
  testDir: 'tests',
  // Those need the vendor's images.
  testIgnore: 'firmware/**',
  forbidOnly: true,
  fullyParallel: true,
  workers: 2,
  timeout: 90_000,
  expect: { timeout: 20_000 },
  reporter: 'list',
});
