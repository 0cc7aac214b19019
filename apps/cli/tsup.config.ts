import { defineConfig } from "tsup";
import { inlinedExamples } from "./scripts/examples.js";

export default defineConfig({
  entry: ["src/run.ts"],
  format: "esm",
  noExternal: ["@selinf/common", "@selinf/datasets"],
  define: inlinedExamples,
  target: "node20",
  removeNodeProtocol: false,
  sourcemap: true,
  clean: true,
  silent: true,
});
