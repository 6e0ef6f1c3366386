import { defineConfig } from 'vitest/config';
import base from '../../vitest.config.ts';

export default defineConfig({
  test: {
    ...base.test,
    include: ['test/s3/*.test.ts'],
    globalSetup: ['test/support/global-setup.ts', 'test/s3/swift.ts'],
    testTimeout: 600_000,
  },
});
