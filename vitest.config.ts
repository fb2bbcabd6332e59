import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["{apps,libs,services}/*/test/**/*.test.ts", "tests/**/*.test.ts"],
    // It has a config of its own.
    exclude: ["tests/cluster/**", "**/node_modules/**"],
    setupFiles: ["tests/support/seed-properties.ts"],
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
