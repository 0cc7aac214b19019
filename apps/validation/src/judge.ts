import type { Accuracy } from "@selinf/core";
import type { Finding, Gate, StudyReport, Target } from "./study.js";

/** A correct method strays beyond three Monte Carlo errors in about 3 rows of 1,000. */
const ERRORS = 3;
/** Uniform pivots fall below this p-value in 1 row of 1,000. */
const SMALLEST_P_VALUE = 0.001;

/** A gate with its target and tolerance worked out, and whether the figure meets it. */
export interface Check {
  gate: Gate;
  target: Target;
  tolerance: number;
  met: boolean;
  /** The recorded cause, if the gate is on the list of missed ones. */
  recorded?: string;
}

/** A gate that is known to be missed. It stays in force, and the page shows it as missed. */
export interface MissedGate {
  /** "suite/study". */
  study: string;
  quantity: string;
  source: Gate["source"];
  /** Why, or that the cause is not known. */
  cause: string;
}

export interface Verdict {
  finding: Finding;
  checks: Check[];
  missesLevel: boolean;
  /** What fails the run: a figure that is no number, or a missed gate that is not recorded. */
  fails: boolean;
}

/** A study's report with a verdict on each row. */
export type JudgedStudy = Omit<StudyReport, "findings"> & { id: string; verdicts: Verdict[] };

function meets(measured: number, target: Target, tolerance: number): boolean {
  if ("near" in target) return Math.abs(measured - target.near) <= tolerance;
  return "atMost" in target ? measured <= target.atMost + tolerance : measured >= target.atLeast - tolerance;
}

/** Too little coverage is harmful, and too many errors. A median's 1/2 and a bias's 0 have no safe side. */
function safeSide(nominal: number): Target {
  if (nominal === 0 || nominal === 0.5) return { near: nominal };
  return nominal > 0.5 ? { atLeast: nominal } : { atMost: nominal };
}

/** Whether the figure is beyond three errors from its nominal level, on the harmful side. */
export function missesLevel({ measured, error = 0, nominal }: Finding): boolean {
  return nominal !== undefined && !meets(measured, safeSide(nominal), ERRORS * error);
}

/** The declared gates, and the nominal one wherever an exact method states a level. */
function gatesOf({ gates = [], nominal, accuracy }: Finding, studyAccuracy: Accuracy): Gate[] {
  const isHeld = nominal !== undefined && (accuracy ?? studyAccuracy) === "exact";
  return isHeld && !gates.some(({ source }) => source === "nominal") ? [{ source: "nominal" }, ...gates] : gates;
}

function limitsOf(gate: Gate, finding: Finding): [target: Target, tolerance: number] {
  const { quantity, nominal, conservative, error = 0 } = finding;
  switch (gate.source) {
    case "nominal":
      if (nominal === undefined) throw new Error(`"${quantity}" has a nominal gate, but no nominal level.`);
      return [conservative ? safeSide(nominal) : { near: nominal }, ERRORS * error];
    case "law":
      return [{ atLeast: SMALLEST_P_VALUE }, 0];
    case "requirement":
      return [gate, 0];
    default:
      return [gate, gate.tolerance ?? ERRORS * error];
  }
}

export function judge(id: string, { findings, ...study }: StudyReport, missed: readonly MissedGate[]): JudgedStudy {
  const verdicts = findings.map((finding): Verdict => {
    const records = missed.filter((record) => record.study === id && record.quantity === finding.quantity);
    // A stored NaN is read back as null, which would compare as 0.
    const isNumber = Number.isFinite(finding.measured);
    const checks = gatesOf(finding, study.accuracy).map((gate): Check => {
      const [target, tolerance] = limitsOf(gate, finding);
      const recorded = records.find(({ source }) => source === gate.source)?.cause;
      return { gate, target, tolerance, met: isNumber && meets(finding.measured, target, tolerance), recorded };
    });
    const fails = !isNumber || checks.some(({ met, recorded }) => !met && recorded === undefined);
    return { finding, checks, missesLevel: isNumber && missesLevel(finding), fails };
  });
  return { ...study, id, verdicts };
}

/** The records of gates that are now met or are gone. Left on the list, they would excuse a later miss. */
export function staleRecords(studies: readonly JudgedStudy[], missed: readonly MissedGate[]): MissedGate[] {
  return missed.filter(({ study, quantity, source }) => {
    const row = studies.find(({ id }) => id === study)?.verdicts.find(({ finding }) => finding.quantity === quantity);
    return !row?.checks.some(({ gate, met }) => gate.source === source && !met);
  });
}
