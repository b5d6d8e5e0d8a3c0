import { defineConfig } from '@playwright/test';
import tests from '../../playwright.config';

export default defineConfig({
  ...tests,
  testDir: '.',
  projects: [{ name: 'tour', testMatch: 'pictures.ts' }],
  globalSetup: '../support/build.ts',
  outputDir: '../../test-results',
});
