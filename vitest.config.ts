import { defineConfig } from 'vitest/config';

export default defineConfig(({ mode }) => ({
  test: {
    // Only `npm run test:windows` gives those tests what they need.
    include: mode === 'windows' ? ['test/windows/*.test.ts'] : ['test/!(windows)/**/*.test.ts'],
    // Those tests mostly wait for Wine.
    ...(mode === 'windows' && { maxWorkers: 3 }),
    setupFiles: ['test/support/isolate.ts'],
    // No test measures time, so these only catch hangs, even on a busy machine.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
}));
