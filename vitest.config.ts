import { defineConfig } from 'vitest/config';

const common = { setupFiles: ['test/support/setup.ts'], testTimeout: 60_000, hookTimeout: 120_000 };

export default defineConfig({
  test: {
    // Most tests spend their time waiting for a child process or a timeout.
    maxWorkers: '100%',
    projects: [
      { test: { ...common, name: 'unit', include: ['test/**/*.test.ts'], exclude: ['test/interop/**'] } },
      { test: { ...common, name: 'interop', include: ['test/interop/**/*.test.ts'], testTimeout: 180_000 } },
    ],
  },
});
