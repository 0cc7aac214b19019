import { readFileSync } from "node:fs";
import { defineConfig } from "tsup";

export default defineConfig({
  entry: ["src/main.ts"],
  format: "esm",
  target: "node20",
  noExternal: ["@selinf/common", "@selinf/datasets"],
  // Of the example data, only the diabetes table has a licence that an MIT package can pass on.
  define: { BUNDLED_DIABETES: JSON.stringify(readFileSync("../../packages/datasets/data/diabetes.csv", "utf8")) },
  removeNodeProtocol: false,
  sourcemap: true,
  clean: true,
  silent: true,
});
