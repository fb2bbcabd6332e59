import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    root: import.meta.dirname,
    globalSetup: ["../support/shared-build.ts"],
    maxWorkers: 2,
    testTimeout: 420_000,
    hookTimeout: 420_000,
  },
});
