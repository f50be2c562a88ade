import { defineConfig } from '@playwright/test';

export default defineConfig({
  testMatch: '*.spec.ts',
  globalSetup: './test/e2e/support/global-setup.ts',
  reporter: 'list',
  forbidOnly: Boolean(process.env.CI),
  // Windows share one display, and so one keyboard focus and one clipboard.
  workers: 1,
  // No test measures time, so these only catch hangs, even on a busy machine.
  timeout: 180_000,
  expect: { timeout: 30_000 },
  projects: [
    { name: 'window', testDir: 'test/e2e' },
    // These build the app and install packages.
    { name: 'packaging', testDir: 'test/packaging', timeout: 900_000 },
    // These change the system, and only `npm run test:installers` gives them what they need.
    { name: 'installers', testDir: 'test/installers' },
  ],
});
