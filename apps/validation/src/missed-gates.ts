import type { MissedGate } from "./judge.js";

/** The gates that are known to be missed. Any other miss fails the run, and so does an entry whose gate is met. */
export const MISSED_GATES: MissedGate[] = [];
