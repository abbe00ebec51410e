import { defineConfig } from 'vitest/config';

/** The tests that run a browser, ffmpeg or Python. They fail where the program is missing. */
const WITH_PROGRAMS = ['test/browser/**/*.test.ts', 'test/**/*.programs.test.ts'];

export default defineConfig({
  test: {
    projects: [
      { extends: true, test: { name: 'node', include: ['test/**/*.test.ts'], exclude: WITH_PROGRAMS } },
      { extends: true, test: { name: 'programs', include: WITH_PROGRAMS } },
    ],
    // The default leaves a core idle, which is half of a small machine.
    maxWorkers: '100%',
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Node loads the built files itself: through Vitest's module runner, kernels run 10 to 60 times slower.
    server: { deps: { external: [/\/build\/.*\.js$/] } },
  },
});
