import { figure, SOURCE_NAMES, table } from "./cells.js";
import type { JudgedStudy, Verdict } from "./judge.js";

function link({ id }: JudgedStudy): string {
  return `[${id.split("/")[1]}](#${id.replace("/", "")})`;
}

function gap({ finding: { measured, nominal = measured } }: Verdict): number {
  return Math.abs(measured - nominal);
}

/** One method's row: the studies in which it holds its level, and those in which it does not, each with its worst row. */
function methodRow(method: string, studies: JudgedStudy[]): string[] {
  const holds: string[] = [];
  const misses: string[] = [];
  for (const study of studies) {
    const levels = study.verdicts.filter(({ finding }) => finding.nominal !== undefined);
    const missed = levels.filter(({ missesLevel }) => missesLevel).sort((a, b) => gap(b) - gap(a));
    const held = levels.length - missed.length;
    if (held > 0) holds.push(`${link(study)} (${held} of ${levels.length})`);
    if (missed.length === 0) continue;
    const { quantity, measured, nominal } = missed[0].finding;
    const count = missed.length > 1 ? `${missed.length} rows, at worst ` : "";
    misses.push(`${link(study)}: ${count}${figure(measured)} for ${figure(nominal)} (${quantity})`);
  }
  const cells = holds.length + misses.length > 0 ? [holds.join(", "), misses.join("; ")] : ["states no level", ""];
  return [`[${method}](#${method.toLowerCase()})`, ...cells];
}

export function methodSummary(byMethod: [string, JudgedStudy[]][]): string {
  const rows = byMethod.map(([method, studies]) => methodRow(method, studies));
  return table(["method", "holds its level (rows)", "misses it"], rows);
}

const MEANINGS: Record<keyof typeof SOURCE_NAMES, string> = {
  nominal: "the level that the method states, within three errors",
  law: "uniform pivots, by a test at 0.001",
  paper: "a figure in the paper that the study follows",
  prototype: "a figure from an independent prototype of the method",
  program: "a figure from the program that the row names",
  requirement: "a limit on a warning's rate or a floor on coverage or risk, with no tolerance",
};

export function sourceSummary(studies: JudgedStudy[]): string {
  const checks = studies.flatMap(({ verdicts }) => verdicts.flatMap((verdict) => verdict.checks));
  const rows = (Object.keys(MEANINGS) as (keyof typeof MEANINGS)[]).map((source) => {
    const own = checks.filter(({ gate }) => gate.source === source);
    return [SOURCE_NAMES[source], MEANINGS[source], String(own.length), String(own.filter(({ met }) => !met).length)];
  });
  return table(["source", "target", "gates", "missed"], rows);
}

export function missedGateSummary(studies: JudgedStudy[]): string {
  const rows = studies.flatMap((study) =>
    study.verdicts
      .filter(({ checks }) => checks.some(({ met }) => !met))
      .map(({ finding }) => [study.method, link(study), finding.quantity]),
  );
  return rows.length > 0 ? table(["method", "study", "row that misses a gate"], rows) : "No gate is missed.";
}
