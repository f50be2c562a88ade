import { defineConfig } from 'vitest/config';

export default defineConfig(({ mode }) => ({
  test: {
    // Only `npm run test:windows` gives those tests what they need.
    include: mode === 'windows' ? ['test/windows/*.test.ts'] : ['test/!(windows)/**/*.test.ts'],
    // Those tests mostly wait for Wine. Left alone, Vitest would use only one of two cores.
    maxWorkers: mode === 'windows' ? 3 : '100%',
    setupFiles: ['test/support/isolate.ts'],
    // No test measures time, so these only catch hangs, even on a busy machine.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
}));
