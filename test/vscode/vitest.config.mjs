import { defineConfig } from 'vitest/config';

export default defineConfig({
  cacheDir: 'out/vitest',
  test: {
    include: ['test/vscode/*.test.ts'],
    reporters: 'verbose',
    // Each file starts a whole VS Code.
    fileParallelism: false,
    testTimeout: 400_000,
    hookTimeout: 400_000,
    expect: { poll: { timeout: 90_000, interval: 250 } },
  },
});
