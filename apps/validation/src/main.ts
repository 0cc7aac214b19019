import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { findEntries, root, runIsolated } from "../../../scripts/suites.js";
import { cellsOf, validationPage } from "./page.js";
import { storedReports, storeReports } from "./stored.js";
import { holds, type StudyReport } from "./study.js";

const patterns = process.argv.slice(2);
const entries = await findEntries("validation", "studies", patterns);
for (const suite of new Set(entries.map((entry) => entry.suite))) {
  const reports: StudyReport[] = [];
  for (const entry of entries.filter((candidate) => candidate.suite === suite)) {
    const report = await runIsolated<StudyReport>(entry);
    reports.push(report);
    console.log(`${suite}/${entry.name}: ${report.design}`);
    for (const finding of report.findings) {
      const [quantity, nominal, measured, paper, required] = cellsOf(finding);
      const against = Object.entries({ nominal, paper, required }).flatMap(([label, value]) =>
        value ? [`${label} ${value}`] : [],
      );
      console.log(
        `  ${holds(finding) ? "ok  " : "FAIL"} ${quantity}: ${measured}${against.length > 0 ? ` (${against.join(", ")})` : ""}`,
      );
      if (!holds(finding)) process.exitCode = 1;
    }
  }
  storeReports(suite, reports, patterns.length === 0 || patterns.includes(suite));
}
writeFileSync(join(root, "docs/validation.md"), validationPage(storedReports()));
