// The reports in api/ hold what was released. After adding to an interface, run `npm run api` and read the difference.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { unreadField } from "@selinf/common";
import ts from "typescript";
import { expect, it } from "vitest";
import { analyseFlags } from "../apps/cli/src/commands/analyse.js";
import { batchFlags } from "../apps/cli/src/commands/batch.js";
import { workerFlags } from "../apps/cli/src/commands/worker.js";
import { outputFlags } from "../apps/cli/src/output.js";
import { findPlugins, libraries } from "./support/declarations.js";
import { root } from "./support/markdown.js";

it.each(libraries)("@selinf/%s exports what its report says", async (name) => {
  const declarations = readFileSync(join(root, "packages", name, "dist/index.d.ts"), "utf8");
  const source = ts.createSourceFile("index.d.ts", declarations, ts.ScriptTarget.Latest);
  const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });
  const statements = source.statements.map((statement) => {
    const text = printer.printNode(ts.EmitHint.Unspecified, statement, source).replace(/^ +private .*\n/gm, "");
    return ts.isExportDeclaration(statement) ? text.replace(/([{,]) /g, "$1\n    ") : text;
  });
  const isImport = (text: string) => text.startsWith("import ");
  const report = `${statements
    .filter((text) => !isImport(text))
    .sort()
    .join("\n\n")}\n`;
  await expect(report).toMatchFileSnapshot(join(root, "api", `${name}.txt`));
});

it("the command has the flags that its report says", async () => {
  const line = ({ name, types, spec }) =>
    [
      `  --${name} <${types.join("|")}>`,
      spec.choices?.join("|"),
      spec.required && "required",
      spec.default !== undefined && `= ${JSON.stringify(spec.default)}`,
    ]
      .filter(Boolean)
      .join(" ");
  const methods = (await findPlugins()).flatMap((plugin) => plugin.methods);
  const lines = methods.map((declaration) =>
    analyseFlags(declaration)
      .filter((flag) => !unreadField(declaration, flag))
      .map(line),
  );
  const common = lines[0].filter((text) => lines.every((own) => own.includes(text)));
  const sections = [
    ["every method", common],
    ...methods.map(({ id }, i) => [id, lines[i].filter((text) => !common.includes(text))]),
    ["show", outputFlags.map(line)],
    ["batch <method>", batchFlags().map(line)],
    ["worker", workerFlags.map(line)],
  ];
  const report = sections.map(([title, own]) => `${title}\n${own.toSorted().join("\n")}\n`).join("\n");
  await expect(report).toMatchFileSnapshot(join(root, "api/command.txt"));
});
