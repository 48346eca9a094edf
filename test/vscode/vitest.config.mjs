import { defineConfig } from 'vitest/config';

export default defineConfig({
  cacheDir: 'out/vitest',
  test: {
    include: ['test/vscode/*.test.ts'],
    reporters: 'verbose',
    // Each file starts a whole VS Code.
    fileParallelism: false,
    // The workbench drops a key now and then, when something else takes the focus.
    retry: 1,
    testTimeout: 400_000,
    hookTimeout: 400_000,
    expect: { poll: { timeout: 90_000, interval: 250 } },
  },
});
