import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const packages: string = fileURLToPath(new URL("packages", import.meta.url));

export default defineConfig({
  // Tests read the packages' source, so that an edit needs no build.
  resolve: { alias: [{ find: /^@selinf\/(?!common)([a-z-]+)$/, replacement: `${packages}/$1/src/index.ts` }] },
  test: {
    include: ["{packages,apps}/*/test/**/*.test.ts", "test/**/*.test.ts"],
    exclude: ["**/node_modules/**", "**/test/{browser,queue}/**"],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Loading the packages afresh for each file would take longer than the tests.
    isolate: false,
    maxWorkers: 2,
  },
});
