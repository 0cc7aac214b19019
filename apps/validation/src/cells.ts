import type { Check, Verdict } from "./judge.js";
import type { Gate } from "./study.js";

/** How the page names the source of a gate's target. */
export const SOURCE_NAMES: Record<Gate["source"], string> = {
  nominal: "nominal level",
  law: "nominal law",
  paper: "paper",
  prototype: "prototype",
  program: "another program",
  requirement: "requirement",
};

export function figure(value: number | undefined): string {
  if (value === undefined) return "";
  return Number.isFinite(value) ? String(Number(value.toPrecision(3))) : "NaN";
}

function sourceName(gate: Gate): string {
  return gate.source === "program" ? gate.program : SOURCE_NAMES[gate.source];
}

function gateText({ gate, target, tolerance }: Check): string {
  const [bound, sign] =
    "near" in target
      ? [figure(target.near), "±"]
      : "atMost" in target
        ? [`≤ ${figure(target.atMost)}`, "+"]
        : [`≥ ${figure(target.atLeast)}`, "−"];
  return `${sourceName(gate)}: ${bound}${tolerance ? ` ${sign} ${Number(tolerance.toPrecision(2))}` : ""}`;
}

function remarks({ finding, checks, missesLevel, fails }: Verdict): string {
  const missed = checks.filter(({ met }) => !met);
  const parts = [
    fails && "**Fails.**",
    missesLevel && "**Misses its level.**",
    missesLevel && finding.cause,
    ...missed.flatMap(({ gate, recorded }) => [`**Misses its gate (${sourceName(gate)}).**`, recorded]),
  ];
  return parts.filter(Boolean).join(" ");
}

/** A verdict as the cells of its row: quantity, nominal, measured, paper, gates and remarks. */
export function cellsOf(verdict: Verdict): string[] {
  const { quantity, nominal, measured, error, paper } = verdict.finding;
  const spread = error ? ` ± ${Number(error.toPrecision(2))}` : "";
  const gates = verdict.checks.map(gateText).join("; ");
  return [quantity, figure(nominal), figure(measured) + spread, figure(paper), gates, remarks(verdict)];
}

export function table(header: string[], rows: string[][]): string {
  const line = (cells: string[]): string => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
  return [header, header.map(() => "---"), ...rows].map(line).join("\n");
}
