import type { Accuracy } from "@selinf/core";

/** What a measured figure is compared with. */
export type Target = { near: number } | { atMost: number } | { atLeast: number };

/** What a measured figure must satisfy, and where the target comes from. Our own output is never a source. */
export type Gate =
  /** The row's `nominal`, within three errors. It takes no other target and no other tolerance. */
  | { source: "nominal"; tolerance?: never }
  /** The figure is the p-value of a test that pivots follow their nominal law. */
  | { source: "law"; tolerance?: never }
  /** A figure from elsewhere: a paper, an independent prototype or another program. The tolerance is three errors unless given. */
  | ({ source: "paper" | "prototype"; tolerance?: number } & Target)
  | ({ source: "program"; program: string; tolerance?: number } & Target)
  /** A stated limit on a warning's rate or a floor on coverage. It has no tolerance. */
  | ({ source: "requirement"; tolerance?: never } & ({ atMost: number } | { atLeast: number }));

/** One measured figure of a study. The helpers in `gates.ts` fill in the level and the gates. */
export interface Finding {
  /** What was measured: "coverage, partial target, signs". */
  quantity: string;
  measured: number;
  /** The Monte Carlo standard error; `proportionOf` of the testkit gives it. */
  error?: number;
  /** The level that the method states. One above 1/2 is a coverage, and one below it an error rate. */
  nominal?: number;
  /** The method promises only not to be worse than its level, so the nominal gate is one-sided. */
  conservative?: boolean;
  /** The guarantee of this row, where its options give another one than the study's. */
  accuracy?: Accuracy;
  /** The figure in the method's paper. */
  paper?: number;
  /** Without a gate the figure is only reported, unless it is a level of an exact method. */
  gates?: Gate[];
  /** Why the nominal level may be missed here. It is shown only if it is missed, and excuses no gate. */
  cause?: string;
}

/** A suite file exports a list of these as `studies`. Each is seeded, and runs in a fresh process. */
export interface Study {
  /** Unique in its suite, in kebab case. */
  name: string;
  /** The factory under study, such as "lasso". */
  method: string;
  /** What the method claims with these options. Every nominal level of an exact study is a gate. */
  accuracy: Accuracy;
  /** The simulation in a sentence or two: sizes, signal, options, runs, and the paper and table that it follows. */
  design: string;
  run(): Finding[];
}

export type StudyReport = Omit<Study, "run"> & { findings: Finding[] };

/** The finding that pivots are uniform, from the p-value of a test of that. */
export function uniformityFinding(quantity: string, pValue: number): Finding {
  return { quantity: `${quantity} (p-value of uniformity)`, measured: pValue, gates: [{ source: "law" }] };
}
