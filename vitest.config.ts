import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    // Each end-to-end file runs two browsers, which is all that a small machine can take.
    fileParallelism: false,
    globalSetup: 'test/support/global-setup.ts',
    include: ['test/**/*.test.ts'],
    exclude: ['test/usb/**'],
    testTimeout: 90_000,
    hookTimeout: 90_000,
    expect: { poll: { timeout: 15_000, interval: 50 } },
  },
});
