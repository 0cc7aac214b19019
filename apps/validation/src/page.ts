import { type Finding, holds, type Requirement, type StudyReport } from "./study.js";

const INTRODUCTION = `# Validation

\`npm run validate\` writes this page from seeded simulations; \`npm run validate -- <suite>/<study>\` reruns one.
A measured figure is followed by its Monte Carlo standard error. "Required" is what the run checks, within three such
errors unless a tolerance is shown; where it is not the nominal level or the paper's figure, it comes from an
independent prototype. Where a method is known to miss its level, the row says so.`;

function figure(value: number | undefined): string {
  return value === undefined ? "" : String(Number(value.toPrecision(3)));
}

function requirement(require: Requirement | undefined): string {
  if (!require) return "";
  const tolerance = require.tolerance ? figure(require.tolerance) : undefined;
  if ("near" in require) return figure(require.near) + (tolerance ? ` ± ${tolerance}` : "");
  if ("atMost" in require) return `≤ ${figure(require.atMost)}${tolerance ? ` + ${tolerance}` : ""}`;
  return `≥ ${figure(require.atLeast)}${tolerance ? ` − ${tolerance}` : ""}`;
}

/** A finding as the cells of its row. */
export function cellsOf(finding: Finding): string[] {
  const { quantity, nominal, measured, error, paper, require, knownMiss } = finding;
  const verdict = [holds(finding) ? "" : "**fails**", knownMiss ? `misses its level: ${knownMiss}` : ""];
  const spread = error ? ` ± ${Number(error.toPrecision(2))}` : "";
  return [
    quantity,
    figure(nominal),
    figure(measured) + spread,
    figure(paper),
    requirement(require),
    verdict.join(" ").trim(),
  ];
}

function section(suite: string, { name, accuracy, design, findings }: StudyReport): string {
  const row = (cells: string[]): string => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
  const table = [
    ["quantity", "nominal", "measured", "paper", "required", ""],
    Array(6).fill("---"),
    ...findings.map(cellsOf),
  ];
  return `### ${suite}/${name}\n\nGuarantee: ${accuracy}. ${design}\n\n${table.map(row).join("\n")}`;
}

export function validationPage(reports: { suite: string; report: StudyReport }[]): string {
  const methods = [...new Set(reports.map(({ report }) => report.method))].sort();
  const sections = methods.flatMap((method) => [
    `## ${method}`,
    ...reports.filter(({ report }) => report.method === method).map(({ suite, report }) => section(suite, report)),
  ]);
  return `${[INTRODUCTION, ...sections].join("\n\n")}\n`;
}
