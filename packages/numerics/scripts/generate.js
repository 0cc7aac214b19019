// Compiles assembly/ and inlines the modules in src/generated/, so that a bundle needs no second file.
// They are written in hexadecimal, which gzip makes a quarter smaller than base 64.
import { mkdirSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { main as compile } from "assemblyscript/asc";

const folder = new URL("../src/generated/", import.meta.url);
const flags = ["-O3", "--converge", "--runtime", "stub", "--importMemory", "--noExportMemory", "--noAssert"];

/**
 * @param {string} file
 * @param {string} features
 * @returns {Promise<string>}
 */
async function encode(file, features) {
  const source = fileURLToPath(new URL(`../assembly/${file}`, import.meta.url));
  let encoded = "";
  const { error, stderr } = await compile([source, "--outFile", "kernels.wasm", "--enable", features, ...flags], {
    writeFile(name, contents) {
      if (name.endsWith(".wasm")) encoded = Buffer.from(contents).toString("hex");
    },
  });
  if (error) throw new Error(`The kernels did not compile:\n${stderr.toString()}`, { cause: error });
  return encoded;
}

mkdirSync(folder, { recursive: true });
writeFileSync(
  new URL("kernels.ts", folder),
  `// Written by scripts/generate.js from assembly/.
export const KERNELS_HEX: string = "${await encode("kernels.ts", "simd")}";
export const FUSED_HEX: string = "${await encode("products.ts", "simd,relaxed-simd")}";
`,
);
