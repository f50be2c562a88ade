import { defineConfig } from '@playwright/test';
import project from '../../playwright.config.js';

export default defineConfig({
  ...project,
  globalSetup: './support/global-setup.ts',
  outputDir: '../../test-results/desktop',
  projects: [{ name: 'desktop', testDir: '.' }],
});
