import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { root } from "../../../scripts/suites.js";
import type { StudyReport } from "./study.js";

const folder: string = join(root, "apps/validation/results");

function readSuite(suite: string): StudyReport[] {
  const file = join(folder, `${suite}.json`);
  return existsSync(file) ? JSON.parse(readFileSync(file, "utf8")) : [];
}

/** Keeps a suite's reports, so that running one study leaves the others' figures on the page. */
export function storeReports(suite: string, reports: StudyReport[], whole: boolean): void {
  const byName = new Map([...(whole ? [] : readSuite(suite)), ...reports].map((report) => [report.name, report]));
  writeFileSync(join(folder, `${suite}.json`), `${JSON.stringify([...byName.values()], null, 1)}\n`);
}

export function storedReports(): { suite: string; report: StudyReport }[] {
  return readdirSync(folder)
    .map((file) => basename(file, ".json"))
    .flatMap((suite) => readSuite(suite).map((report) => ({ suite, report })));
}
