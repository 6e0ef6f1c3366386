import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/windows/*.test.ts'],
    globalSetup: 'test/windows/support/global-setup.ts',
    deps: { interopDefault: false },
    reporters: 'verbose',
    // There is one pointer and one clipboard.
    fileParallelism: false,
    // These limits only end a hang.
    testTimeout: 600_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 120_000 } },
  },
});
