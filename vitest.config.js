import { availableParallelism } from "node:os";
import { join } from "node:path";
import { defineConfig } from "vitest/config";

// `--mode slow` runs the tests that start many kernels and workers, which `npm test` leaves to .ci/run.
export default defineConfig(({ mode }) => ({
  resolve: { alias: { "#host": join(import.meta.dirname, "lib/support/node-host.ts") } },
  test: {
    include: [mode === "slow" ? "lib/**/*.slow.test.ts" : "lib/**/*.test.ts"],
    exclude: mode === "slow" ? [] : ["**/*.slow.test.ts"],
    setupFiles: ["lib/testing/setup.ts"],
    testTimeout: 180_000,
    hookTimeout: 180_000,
    // The default spares a core, which halves the speed on two.
    maxWorkers: Math.min(4, availableParallelism()),
  },
}));
