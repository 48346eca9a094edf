import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  cacheDir: 'out/vitest',
  test: {
    include: ['test/**/*.test.ts'],
    // These need a running VS Code: see `npm run test:vscode`.
    exclude: ['test/vscode/**'],
    // The tests read English, whatever the machine's locale.
    env: { BELAY_LANG: 'en' },
    globalSetup: 'test/support/build-once.mjs',
    // The default leaves one processor idle, which doubles the time on two.
    maxWorkers: availableParallelism(),
    // No test is about speed. The limits only end a hang, so they allow for a busy machine.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
