import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/{unit,faults}/**/*.test.ts'],
    globalSetup: 'test/support/global-setup.ts',
    setupFiles: 'test/support/each-file.ts',
    // As in the bundles and in Node, a CommonJS library's default export is its whole `module.exports`.
    deps: { interopDefault: false },
    maxWorkers: 2,
    // These limits only end a hang. Speed is measured by the benchmarks.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    expect: { poll: { timeout: 60_000 } },
  },
});
