import { defineConfig } from '@playwright/test';

const displays = process.env.INTRAY_DISPLAYS?.split(' ') ?? [];
// Each worker loads this file too.
const own = displays[Number(process.env.TEST_PARALLEL_INDEX)];
if (own) process.env.DISPLAY = own;

export default defineConfig({
  testDir: 'test/e2e',
  testMatch: '*.spec.ts',
  workers: displays.length || 1,
  fullyParallel: true,
  reporter: 'list',
  forbidOnly: Boolean(process.env.CI),
  timeout: 120_000,
  expect: { timeout: 30_000 },
});
