import { availableParallelism } from "node:os";
import { join } from "node:path";
import { defineConfig } from "vitest/config";

export default defineConfig({
  resolve: { alias: { "#host": join(import.meta.dirname, "lib/support/node-host.ts") } },
  test: {
    include: ["lib/**/*.test.ts"],
    setupFiles: ["lib/testing/setup.ts"],
    testTimeout: 180_000,
    hookTimeout: 180_000,
    // The default spares a core, which halves the speed on two.
    maxWorkers: Math.min(4, availableParallelism()),
  },
});
