import { spawnSync } from "node:child_process";
import { closeSync, existsSync, linkSync, mkdirSync, openSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { root } from "../../../test/support/markdown.js";
import { bin, diabetes, workingFolder } from "./support.js";

const { cwd, read, write, selinf } = workingFolder();
write("data.csv", diabetes);
const FIXED = "--response y --lambda 9 --sigma 54";
const refused = (message: RegExp) => ({ status: 2, stdout: "", stderr: expect.stringMatching(message) });

describe("an input is never overwritten", () => {
  // A hard link is a second name for one file, as Data.csv is where the file system ignores case.
  linkSync(join(cwd, "data.csv"), join(cwd, "twin"));
  const writers = ["--output", "--plot", "--report"].map((flag) => `lasso FILE ${FIXED} ${flag} twin`);

  it.each([...writers, "batch lasso FILE --responses y --output twin"])("%s", (words) => {
    expect(selinf(words.replace("FILE", "data.csv"))).toMatchObject(refused(/would replace another file/));
    const input = openSync(join(cwd, "data.csv"), "r");
    const args = [bin, ...words.replace("FILE ", "").split(" ")];
    const redirected = spawnSync(process.execPath, args, { cwd, stdio: [input, "pipe", "pipe"], encoding: "utf8" });
    closeSync(input);
    expect(redirected).toMatchObject(refused(/would replace another file/));
    expect(read("twin")).toBe(diabetes);
  });

  it("treats names that differ in case as the file system does", () => {
    const status = existsSync(join(cwd, "DATA.csv")) ? 2 : 0;
    expect(selinf(`lasso data.csv ${FIXED} --output Data.csv`).status).toBe(status);
    expect(selinf(`lasso data.csv ${FIXED} --output new --plot New`).status).toBe(status);
    expect(read("data.csv")).toBe(diabetes);
  });
});

describe("endings", () => {
  it.each([
    ["lasso data.csv --response y --output r.xlsx", /"r.xlsx".*\.json, \.csv, \.md, \.tex or \.txt/],
    ["lasso data.csv --response y --format csv --output r.XLSX", /not be a \.xlsx file/],
    ["lasso data.csv --response y --report r.pdf", /--report writes HTML.*\.html/],
    ["batch lasso data.csv --responses y --output r.csv", /JSON Lines.*\.jsonl/],
  ])("%s is refused", (words, message) => {
    expect(selinf(words)).toMatchObject(refused(message));
    expect(readdirSync(cwd).filter((name) => name.startsWith("r."))).toEqual([]);
  });

  it("takes any other", () => {
    expect(selinf(`lasso data.csv ${FIXED} --output run.2 --report run.page`).status).toBe(0);
    expect([read("run.2"), read("run.page")]).toEqual([expect.stringMatching(/bmi/), expect.stringMatching(/<html/)]);
  });
});

// The shell's limit on the size of a file stands in for a full disk.
it.skipIf(process.platform === "win32")("leaves an earlier file whole when a write fails", () => {
  write("kept.json", "earlier");
  const words = ["-c", 'ulimit -f 1; exec "$@"', "sh", process.execPath, bin, "lasso", "data.csv", ...FIXED.split(" ")];
  const run = spawnSync("sh", [...words, "--output", "kept.json"], { cwd, encoding: "utf8" });
  expect(run).toMatchObject(refused(/Cannot write "kept.json"/));
  expect(read("kept.json")).toBe("earlier");
  expect(readdirSync(cwd).filter((name) => name.endsWith(".tmp"))).toEqual([]);
});

describe("the program in a report runs, and gives the same result", () => {
  const elsewhere = join(cwd, "elsewhere");
  mkdirSync(elsewhere);
  symlinkSync(join(root, "node_modules"), join(elsewhere, "node_modules"), "junction");
  const ENTITIES = { quot: '"', lt: "<", gt: ">", amp: "&", "#39": "'" };

  const methods = '[{ ...plugin.methods[0], id: "mine" }]';
  write(
    "elsewhere/loose#1.mjs",
    `import { plugin } from "@selinf/polyhedral"; const own = { name: "a file", methods: ${methods} }; export { own as plugin };`,
  );
  write(
    "elsewhere/loose.cjs",
    `const { plugin } = require("@selinf/polyhedral"); module.exports = Object.freeze({ plugin: { name: "a file", methods: ${methods} } });`,
  );

  it.each([
    ["--plugin elsewhere/loose#1.mjs mine --example diabetes", ""],
    ["--plugin elsewhere/loose.cjs mine --example diabetes --lambda 9", ""],
    ["lasso --example diabetes", ""],
    ["lasso --example birthwt", ""],
    [`lasso - ${FIXED}`, diabetes],
  ])("%s", (words, input) => {
    const effects = (text: string) => text.split("\n").filter((line) => /^\S.*\d\.\d{3}.*\d\.\d{3}/.test(line));
    const { stdout } = selinf(`${words} --report report.html`, input);
    const [, code] = [...read("report.html").matchAll(/<pre><code>(.*?)<\/code>/gs)][1];
    write(
      "elsewhere/repeat.mjs",
      // The program is run in another folder than the command was.
      code.replace(/&(#?\w+);/g, (_, name) => ENTITIES[name]).replace('"./elsewhere/', '"./'),
    );
    const repeated = spawnSync(process.execPath, ["repeat.mjs"], { cwd: elsewhere, input, encoding: "utf8" });
    expect(repeated.stderr).toBe("");
    expect(effects(stdout).length).toBeGreaterThan(0);
    expect(effects(repeated.stdout)).toEqual(effects(stdout));
  });
});

it("masks a password, and keeps what follows its address", () => {
  expect(selinf(["worker", "--queu=redis://:two words@host"]).stderr).toContain("'--queu=redis://***@host'");
  const { stderr } = selinf(["--plugin", "./redis://host has no @selinf/x.js", "methods"]);
  expect(stderr).toMatch(/could not be loaded: Cannot find/);
});
