import { defineConfig } from 'vitest/config';

const common = { setupFiles: ['test/support/setup.ts'], testTimeout: 60_000, hookTimeout: 120_000 };
// Vite leaves .cts files untranslated unless it is told.
const oxc = { include: /\.[cm]?ts$/ };

export default defineConfig({
  test: {
    // Most tests spend their time waiting for a child process or a timeout.
    maxWorkers: '100%',
    projects: [
      { oxc, test: { ...common, name: 'unit', include: ['test/**/*.test.ts'], exclude: ['test/interop/**'] } },
      { oxc, test: { ...common, name: 'interop', include: ['test/interop/**/*.test.ts'], testTimeout: 180_000 } },
    ],
  },
});
