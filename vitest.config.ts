import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    setupFiles: ["test/support/setup.ts"],
    testTimeout: 180_000,
    hookTimeout: 180_000,
    // One more than two cores, since the tests of Slurm and of the pages spend much of their time waiting.
    maxWorkers: 3,
  },
});
