import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["{apps,libs,services}/*/test/**/*.test.ts", "tests/**/*.test.ts"],
    setupFiles: ["tests/support/seed-properties.ts"],
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
