import { execSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { format } from "node:util";
import { afterAll, describe, expect, it, vi } from "vitest";
import { codeBlocks, markdownFiles, root } from "./support/markdown.js";

// Examples run in a scratch folder that mirrors the checkout, so that the files they write do not land in it.
mkdirSync(join(root, ".scratch"), { recursive: true });
const scratch = mkdtempSync(join(root, ".scratch/docs-"));
for (const folder of ["packages", "docs", "examples"])
  symlinkSync(join(root, folder), join(scratch, folder), "junction");
afterAll(() => rmSync(scratch, { recursive: true }));

const selinf = process.env.SELINF_COMMAND ?? `node "${join(root, "apps/cli/bin/selinf.js")}"`;

async function runModule(code: string, name: string) {
  const file = join(scratch, `${name.replace(/\W/g, "-")}.ts`);
  writeFileSync(file, code);
  let printed = "";
  const log = vi.spyOn(console, "log").mockImplementation((...values) => {
    printed += `${format(...values)}\n`;
  });
  process.chdir(scratch);
  try {
    await import(file);
  } finally {
    process.chdir(root);
    log.mockRestore();
  }
  return printed;
}

function commandsOf(code: string) {
  return code
    .replaceAll("\\\n", " ")
    .split("\n")
    .filter((line) => line.startsWith("npx selinf "))
    .map((line) => line.replaceAll("npx selinf", selinf));
}

const tidy = (text: string) => text.replace(/ +$/gm, "").trim();

describe.each(markdownFiles())("%s", (file) => {
  it("links only to files that exist", () => {
    const prose = readFileSync(join(root, file), "utf8").replace(/^```[\s\S]*?^```$|`[^`\n]*`/gm, "");
    const targets = [...prose.matchAll(/\]\((?!https?:|#)([^)#\s]+)/g)].map((link) => link[1]);
    expect(targets.filter((target) => !existsSync(join(root, dirname(file), target)))).toEqual([]);
  });

  for (const { language, code, line, output } of codeBlocks(file)) {
    const commands = language === "sh" ? commandsOf(code) : [];
    if (language !== "ts" && commands.length === 0) continue;
    it(`runs the example at line ${line}`, async () => {
      const run = (command: string) => execSync(command, { cwd: scratch, encoding: "utf8", stdio: "pipe" });
      const printed = language === "ts" ? await runModule(code, `${file}-${line}`) : commands.map(run).join("");
      if (output === undefined) expect(printed).not.toMatch(/\bNaN\b/);
      else expect(tidy(printed)).toBe(tidy(output));
    });
  }
});
