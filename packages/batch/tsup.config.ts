import { defineConfig, type Options } from "tsup";
import library from "../../tsup.config.js";

export default defineConfig({
  ...(library as Options),
  entry: ["src/index.ts", "src/thread.ts"],
  dts: { entry: "src/index.ts" },
  platform: "node",
  removeNodeProtocol: false,
  shims: true,
});
