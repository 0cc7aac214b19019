import { defineConfig } from "tsup";
import { pureConstants } from "./scripts/pure-constants.js";

/** The build that every library package shares; it runs in the package's own folder. */
export default defineConfig({
  entry: ["src/index.ts"],
  format: ["esm", "cjs"],
  target: "es2022",
  platform: "neutral",
  dts: true,
  esbuildPlugins: [pureConstants],
  sourcemap: true,
  clean: true,
  silent: true,
});
