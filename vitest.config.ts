import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["{apps,libs,services}/*/test/**/*.test.ts", "chaos/test/*.test.ts", "tests/**/*.test.ts"],
    // These have configs of their own.
    exclude: ["tests/cluster/**", "tests/deploy/**", "tests/browser/**", "**/node_modules/**"],
    globalSetup: ["tests/support/shared-build.ts"],
    setupFiles: ["tests/support/seed-properties.ts"],
    // Most tests wait on a server, so two at once suit even two cores.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
