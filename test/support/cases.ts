import { readFileSync } from "node:fs";
import { prepareAnalysis, runAnalysis } from "@selinf/common";
import { readTable } from "@selinf/tables";
import { findPlugins } from "./declarations.js";

const methods = (await findPlugins()).flatMap((plugin) => plugin.methods);

/** Analyses a file of test/fixtures/methods as the command would, from the texts of its flags. */
export async function analyseCase(id: string, file: string, flags: object) {
  const table = await readTable(readFileSync(new URL(`../fixtures/methods/${file}.csv`, import.meta.url)));
  const declaration = methods.find((method) => method.id === id);
  return runAnalysis(await prepareAnalysis(declaration, table, flags));
}
