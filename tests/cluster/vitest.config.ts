import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    root: import.meta.dirname,
    // One file takes the API server away, and a small cluster is kept busy by one file's concurrent tests.
    fileParallelism: false,
    maxConcurrency: 8,
    testTimeout: 240_000,
    hookTimeout: 120_000,
  },
});
