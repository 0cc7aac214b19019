import { createContext, infer } from "@selinf/core";
import { lasso } from "@selinf/polyhedral";
import { expose } from "comlink";

const ROWS = 50;
const COLUMNS = 20;
/** 1.7 standard errors of a correlation, which selects about two columns in a run. */
const LAMBDA = 1.7 / Math.sqrt(ROWS);

/** The p-values of the variables that the lasso selects from pure noise, in `runs` data sets. */
function simulate(seed: number, runs: number): { naive: number[]; selective: number[] } {
  const { random } = createContext({ seed });
  const noise = (length: number): Float64Array => random.fillNormal(new Float64Array(length));
  const method = lasso({ lambda: LAMBDA, sigma: 1 });
  const effects = Array.from({ length: runs }, () => {
    const x = { rows: ROWS, columns: COLUMNS, data: noise(ROWS * COLUMNS) };
    return infer({ x, y: noise(ROWS) }, method).effects;
  }).flat();
  return {
    naive: effects.flatMap(({ naive }) => naive?.pValue ?? []),
    selective: effects.flatMap(({ pValue }) => pValue ?? []),
  };
}

export type Simulate = typeof simulate;
expose(simulate);
