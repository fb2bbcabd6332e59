import { defineConfig } from "vitest/config";

export default defineConfig({
  test: { root: import.meta.dirname, maxWorkers: 2, testTimeout: 420_000, hookTimeout: 420_000 },
});
