import { cpSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { buildSync, transformSync } from "esbuild";
import { publint } from "publint";
import { afterAll, describe, expect, it } from "vitest";
import { findPlugins, manifestOf } from "../support/declarations.js";
import { codeBlocks, root } from "../support/markdown.js";
import { packAll, run } from "./consumer.js";

const { outside, tarballs, install } = packAll();
const tool = (name: string) => `"${join(root, "node_modules/.bin", name)}"`;
const sizes = {};
afterAll(() => console.table(sizes));

function bundle(folder: string, contents: string) {
  const options = { bundle: true, minify: true, format: "esm", platform: "browser", write: false, logLevel: "error" };
  return buildSync({ ...options, stdin: { contents, resolveDir: folder } }).outputFiles[0].text;
}

function bytesIn(folder: string) {
  const files = readdirSync(folder, { recursive: true }).map((file) => statSync(join(folder, file)));
  return files.reduce((sum, file) => sum + (file.isFile() ? file.size : 0), 0);
}

describe.each(tarballs)("the tarball of $name", ({ name, path, files }) => {
  it("has its licence, README and source maps, and no tests or fixtures", () => {
    const paths = files.map((file) => file.path);
    expect(paths).toEqual(expect.arrayContaining(["LICENSE", "README.md", expect.stringMatching(/\.js\.map$/)]));
    expect(paths.filter((file) => /test|fixture|\.csv$/.test(file))).toEqual([]);
  });

  it("is clean under publint and attw", async () => {
    const tarball = new Uint8Array(readFileSync(path)).buffer;
    expect((await publint({ pack: { tarball }, level: "warning" })).messages).toEqual([]);
    if (name !== "selinf") expect(run(`${tool("attw")} "${path}"`, outside)).toMatch(/No problems found/);
  });
});

describe.each(await findPlugins())("$name, installed from tarballs", ({ name, folder: own, methods }) => {
  const { code } = codeBlocks(`packages/${own}/README.md`).find(({ language }) => language === "ts");
  let folder: string;

  it("runs its README's example from ESM and from CommonJS", () => {
    folder = install(own, ["@selinf/core", name]);
    const [esm, cjs] = Object.entries({ esm: "mjs", cjs: "cjs" }).map(([format, ending]) => {
      writeFileSync(join(folder, `example.${ending}`), transformSync(code, { loader: "ts", format }).code);
      return run(`node example.${ending}`, folder);
    });
    expect(esm).toMatch(/\d/);
    expect(cjs).toBe(esm);
  });

  it("type-checks under nodenext and bundler", () => {
    for (const ending of ["mts", "cts", "ts"]) writeFileSync(join(folder, `typed.${ending}`), code);
    const tsc = `${tool("tsc")} --noEmit --strict --target es2022 --skipDefaultLibCheck`;
    expect(run(`${tsc} --module nodenext typed.mts typed.cts`, folder)).toBe("");
    expect(run(`${tsc} --module esnext --moduleResolution bundler typed.ts`, folder)).toBe("");
  });

  it("adds under 60 KB to a browser bundle for any one method, and nothing when it is not used", () => {
    // As npm lays it out by default, with one copy of each package.
    run("npm dedupe --prefer-offline --no-audit --no-fund", folder);
    const sizeOf = (exported) =>
      gzipSync(bundle(folder, `export ${exported} from "${name}"; export { infer, formatResult } from "@selinf/core";`))
        .length;
    const largest = Math.max(...methods.map(({ create }) => sizeOf(`{ ${create.name} }`)));
    sizes[name] = {
      "bundled, gzipped (KB)": Math.round(sizeOf("*") / 1e3),
      "largest method (KB)": Math.round(largest / 1e3),
      "installed (KB)": Math.round(bytesIn(join(folder, "node_modules")) / 1e3),
    };
    expect(largest).toBeLessThan(60_000);
    expect(bundle(folder, `import "${name}";`)).toBe("");
  });
});

describe("@selinf/polyhedral", () => {
  const folder = join(outside, "polyhedral");

  it("leaves the other methods out of a bundle that takes only the lasso", () => {
    const others = /forwardStepwise|leastAngle|marginalScreening|coxLasso|logisticLasso|efron|hazard/i;
    expect(bundle(folder, 'export * from "@selinf/polyhedral";')).toMatch(others);
    const alone = bundle(folder, 'export { lasso } from "@selinf/polyhedral"; export { infer } from "@selinf/core";');
    sizes["lasso and infer alone"] = { "bundled, gzipped (KB)": Math.round(gzipSync(alone).length / 1e3) };
    expect(others.exec(alone)?.[0]).toBeUndefined();
  });

  it("throws errors that either module form recognises", () => {
    const program = `
      import { createRequire } from "node:module";
      import * as core from "@selinf/core";
      import { lasso } from "@selinf/polyhedral";
      const require = createRequire(import.meta.url);
      const caught = (factory) => { try { factory({ lambda: -1 }); } catch (error) { return error; } };
      const { InputError } = require("@selinf/core");
      console.log(InputError === core.InputError, caught(lasso) instanceof InputError,
        caught(require("@selinf/polyhedral").lasso) instanceof core.InputError, new Error() instanceof InputError);`;
    writeFileSync(join(folder, "errors.mjs"), program);
    expect(run("node errors.mjs", folder).trim()).toBe("false true true false");
  });
});

it("the command and the example plugin work from tarballs, together", () => {
  cpSync(join(root, "examples/plugin"), join(outside, "example"), { recursive: true });
  const { devDependencies, peerDependencies: _, ...manifest } = manifestOf("examples/plugin");
  const plugin = install("example", ["@selinf/core", "@selinf/testkit"], {
    ...manifest,
    devDependencies: { typescript: devDependencies.typescript },
  });
  expect(run("npm test", plugin)).toMatch(/pass 4\n.*fail 0/);

  const folder = install("command", ["selinf"]);
  const selinf = (words: string) => run(`node_modules/.bin/selinf ${words}`, folder);
  expect(selinf("lasso --example diabetes --report report.html")).toMatch(/^bmi +5\.6431/m);
  expect(selinf(`--plugin "${plugin}" trimmed-screening --help`)).toMatch(/--cutoff <number> +The largest residual/);
  const analysis = "trimmed-screening --example diabetes --sigma 54 --keep 2";
  expect(selinf(`--plugin "${plugin}" ${analysis}`)).toMatch(/^bmi .*\ns5 [\s\S]*Exact/m);
  selinf(`--plugin "${plugin}" batch ${analysis} --responses y --output out.jsonl`);
  expect(JSON.parse(readFileSync(join(folder, "out.jsonl"), "utf8")).result.method).toBe("trimmedScreening");
}, 600_000);
