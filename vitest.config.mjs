import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    // These need a browser and a VS Code: `npm run test:editor`.
    exclude: ["test/editor/**"],
    // By default one core is left idle, and each file loads the source again.
    maxWorkers: availableParallelism(),
    isolate: false,
    restoreMocks: true,
    // No test measures time; this only ends one that hangs.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
