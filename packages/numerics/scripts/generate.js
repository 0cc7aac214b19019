// Compiles assembly/kernels.ts and inlines the module in src/generated/, so that a bundle needs no second file.
import { mkdirSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { main as compile } from "assemblyscript/asc";

const source = fileURLToPath(new URL("../assembly/kernels.ts", import.meta.url));
const folder = new URL("../src/generated/", import.meta.url);
const flags = ["-O3", "--enable", "simd", "--runtime", "stub", "--importMemory", "--noExportMemory", "--noAssert"];

let encoded = "";
const { error, stderr } = await compile([source, "--outFile", "kernels.wasm", ...flags], {
  writeFile(name, contents) {
    if (name.endsWith(".wasm")) encoded = Buffer.from(contents).toString("base64");
  },
});
if (error) throw new Error(`The kernels did not compile:\n${stderr.toString()}`, { cause: error });

mkdirSync(folder, { recursive: true });
writeFileSync(
  new URL("kernels.ts", folder),
  `// Written by scripts/generate.js from assembly/kernels.ts.\nexport const KERNELS_BASE64: string = "${encoded}";\n`,
);
