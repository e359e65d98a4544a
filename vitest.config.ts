import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    maxWorkers: "100%",
    // Loading the formats anew for each test file would take longer than the tests.
    isolate: false,
    // It imports JSON in a way that only a bundler resolves.
    deps: { optimizer: { ssr: { enabled: true, include: ["@actions/languageservice"] } } },
    restoreMocks: true,
    unstubGlobals: true,
    // Only a guard against hangs: speed is measured in bench/.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
