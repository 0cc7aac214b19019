import { spawnSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { parquetWriteBuffer } from "hyparquet-writer";
import { beforeEach, describe, expect, it } from "vitest";
import { bin, diabetes, workingFolder } from "./support.js";

const { cwd, selinf, write } = workingFolder();
const LASSO = ["lasso", "--example", "diabetes", "--format", "json"];

it("gives the same result from the bundle as from the installed packages", () => {
  write("empty.mjs", 'export const plugin = { name: "empty", methods: [] };');
  const { stdout } = selinf(LASSO);
  expect(JSON.parse(stdout).effects).toHaveLength(5);
  expect(selinf(["--plugin", "empty.mjs", ...LASSO]).stdout).toBe(stdout);
});

it("loads the readers that the bundle leaves out", () => {
  const [names, ...rows] = diabetes
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  const columnData = names.map((name, j) => ({ name, data: rows.map((row) => Number(row[j])), type: "DOUBLE" }));
  const files = {
    "d.parquet": new Uint8Array(parquetWriteBuffer({ columnData })),
    "d.zip": zipSync({ "d.csv": Buffer.from(diabetes) }),
    "d.csv.gz": gzipSync(diabetes),
  };
  for (const [name, bytes] of Object.entries(files)) {
    writeFileSync(join(cwd, name), bytes);
    expect(selinf(`lasso ${name} --response y`).stdout, name).toMatch(/^bmi +5\.6431/m);
  }
});

it.skipIf(process.platform === "win32")(
  "writes all of a long result to a slow reader, and stops for one that left",
  () => {
    write("z.csv", ["estimate", ...Array.from({ length: 3000 }, (_, i) => 5 + i / 100)].join("\n"));
    const words = "threshold-intervals z.csv --format csv";
    const piped = (reader: string) =>
      spawnSync("sh", ["-c", `"${process.execPath}" "${bin}" ${words} | ${reader}`], { cwd, encoding: "utf8" });
    const whole = piped("(sleep 1; cat)");
    expect(whole.stdout.split("\n")).toHaveLength(3002);
    expect(piped("head -n 1").stderr).not.toMatch(/^error|EPIPE/m);
  },
);

describe("the bytecode cache", () => {
  const [copy, cache] = [join(cwd, "copy"), join(cwd, "copy/.cache")];
  const start = (words = LASSO) =>
    spawnSync(process.execPath, [join(copy, "bin/selinf.js"), ...words], { encoding: "utf8" });
  const stored = () => join(cache, readdirSync(cache)[0]);
  beforeEach(() => {
    rmSync(copy, { recursive: true, force: true });
    for (const folder of ["bin", "dist"])
      cpSync(fileURLToPath(new URL(`../${folder}`, import.meta.url)), join(copy, folder), { recursive: true });
  });

  it("is written once, by a run that finished, and then used", () => {
    start(["lasso", "--help"]);
    start(["lasso", "missing.csv"]);
    expect(readdirSync(copy)).not.toContain(".cache");
    const { stdout } = start();
    const { ino, mtimeMs } = statSync(stored());
    expect(start().stdout).toBe(stdout);
    expect(statSync(stored())).toMatchObject({ ino, mtimeMs });
  });

  it("is not used for another build of the same length", () => {
    start();
    const bundle = join(copy, "dist/bundle.cjs");
    writeFileSync(
      bundle,
      readFileSync(bundle, "latin1")
        .replace(/^\/\/ ./, "// x")
        .replaceAll(" selected;", " SELECTED;"),
    );
    expect(start().stdout).toContain("variables SELECTED;");
  });

  it("is replaced if it was cut short, and done without if it cannot be written", () => {
    const { stdout } = start();
    writeFileSync(stored(), readFileSync(stored()).subarray(0, 5000));
    expect(start().stdout).toBe(stdout);
    expect(statSync(stored()).size).toBeGreaterThan(5000);
    rmSync(cache, { recursive: true });
    writeFileSync(cache, "");
    expect(start()).toMatchObject({ stdout, stderr: "", status: 0 });
  });
});
