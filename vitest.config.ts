import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const packages: string = fileURLToPath(new URL("packages", import.meta.url));

/** The suites in test/browser, test/queue and test/packages need Chromium, Redis and the registry, so each has a mode. */
export default defineConfig(({ mode }) => ({
  // Tests read the packages' source, so that an edit needs no build.
  resolve: { alias: [{ find: /^@selinf\/(?!common)([a-z-]+)$/, replacement: `${packages}/$1/src/index.ts` }] },
  test: {
    include:
      mode === "test"
        ? ["{packages,apps}/*/test/**/*.test.ts", "test/**/*.test.ts"]
        : [`{packages/*/,apps/*/,}test/${mode}/*.test.ts`],
    exclude: ["**/node_modules/**", ...(mode === "test" ? ["**/test/{browser,queue,packages}/**"] : [])],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Loading the packages afresh for each file would take longer than the tests.
    isolate: false,
    maxWorkers: 2,
    // Chromium's numbers are compared with Node's to twelve digits, so both must use the fused kernel.
    execArgv: mode === "browser" && process.versions.node.startsWith("20.") ? ["--experimental-wasm-relaxed-simd"] : [],
  },
}));
