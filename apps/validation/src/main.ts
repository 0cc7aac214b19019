import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { findEntries, root, runIsolated } from "../../../scripts/suites.js";
import { cellsOf } from "./cells.js";
import { type JudgedStudy, judge, staleRecords, type Verdict } from "./judge.js";
import { MISSED_GATES } from "./missed-gates.js";
import { validationPage } from "./page.js";
import { storedReports, storeReports } from "./stored.js";
import type { StudyReport } from "./study.js";

const isMiss = ({ fails, missesLevel, checks }: Verdict): boolean =>
  fails || missesLevel || checks.some(({ met }) => !met);

function print({ id, design }: JudgedStudy, verdicts: Verdict[]): void {
  if (verdicts.length > 0) console.log(`${id}: ${design}`);
  for (const verdict of verdicts) {
    const [quantity, nominal, measured, , gates, remarks] = cellsOf(verdict);
    const status = verdict.fails ? "FAIL" : isMiss(verdict) ? "miss" : "ok  ";
    const against = gates || (nominal && `no gate; level ${nominal}`);
    const line = `  ${status} ${quantity}: ${measured}${against && ` (${against})`} ${remarks.replaceAll("**", "")}`;
    console.log(line.trimEnd());
    if (verdict.fails) process.exitCode = 1;
  }
}

async function simulate(patterns: string[]): Promise<void> {
  const entries = await findEntries("validation", "studies", patterns);
  for (const suite of new Set(entries.map((entry) => entry.suite))) {
    const reports: StudyReport[] = [];
    for (const entry of entries.filter((candidate) => candidate.suite === suite)) {
      const report = await runIsolated<StudyReport>(entry);
      reports.push(report);
      const study = judge(`${suite}/${report.name}`, report, MISSED_GATES);
      print(study, study.verdicts);
    }
    storeReports(suite, reports, patterns.length === 0 || patterns.includes(suite));
  }
}

const patterns = process.argv.slice(2);
const onlyStored = patterns.length === 1 && patterns[0] === "--stored";
if (!onlyStored) await simulate(patterns);

const studies = storedReports().map(({ suite, report }) => judge(`${suite}/${report.name}`, report, MISSED_GATES));
if (onlyStored) for (const study of studies) print(study, study.verdicts.filter(isMiss));
for (const { study, quantity } of staleRecords(studies, MISSED_GATES)) {
  console.log(`FAIL ${study}, "${quantity}" is not a missed gate. Take it out of missed-gates.ts.`);
  process.exitCode = 1;
}
writeFileSync(join(root, "docs/validation.md"), validationPage(studies));
