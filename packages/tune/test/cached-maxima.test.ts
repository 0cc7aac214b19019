import { createContext } from "@selinf/core";
import { expect, it } from "vitest";
import { sampleMaxima } from "../src/calibrations/monte-carlo.js";
import { rowsOf, statisticOf, steps } from "./support.js";

const BASE = { rows: 40, columns: 1, window: 8, draws: 5, seed: 1 };
const COMMON = [{}, { rows: 50 }, { window: 9 }, { draws: 6 }, { seed: 2 }];
const OWN = {
  mean: [{ columns: 2 }],
  waldMean: [{ columns: 2 }],
  maxCusum: [{ trim: 3 }],
  localT: [],
  localDifference: [],
  selfNormalised: [],
  wilcoxon: [],
};

it("gives each statistic, shape, number of draws and seed the maxima that it would draw afresh", () => {
  const requests = [
    ...Object.entries(OWN).flatMap(([statistic, own]) =>
      [...COMMON, ...own].map((change) => ({ statistic, ...change })),
    ),
    ...[40, 50].map((rows) => ({ statistic: "neighbour", rows, window: undefined })),
  ];
  for (const request of requests) {
    const { rows, columns, draws, seed, ...options } = { ...BASE, ...request };
    const values = columns === 1 ? steps(1, rows) : rowsOf(steps(1, rows), steps(2, rows));
    const { resampling } = statisticOf({ values }, options);
    const sample = (how) => {
      const context = createContext({ seed });
      return sampleMaxima(how, draws, context.random, context);
    };
    expect(sample(resampling), JSON.stringify(request)).toEqual(sample({ ...resampling, shape: undefined }));
    expect(sample(resampling)).toBe(sample(resampling));
  }
});
