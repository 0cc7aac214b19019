import { type Effect, infer, type Method, type RegressionData } from "@selinf/core";
import { debiasedLasso } from "@selinf/debiased";
import { Cholesky, createRandom, crossProduct, crossVector, selectColumns } from "@selinf/numerics";
import { forwardStepwise, lasso, marginalScreening } from "@selinf/polyhedral";
import { groupStepwise } from "@selinf/quadratic";
import { sqrtLasso } from "@selinf/sqrt-lasso";
import { describeSetting, eachResponse, type Population, type Setting, SIGNALS } from "../awkward-errors.js";
import { rateFinding } from "../calibration.js";
import { asPrototype, RARELY } from "../gates.js";
import { Misses } from "../misses.js";
import type { Finding, Study } from "../study.js";

/**
 * A prototype's percentages of misses among nulls and signals, ordinary and then robust, for the lasso, stepwise and
 * screening in turn; and last the robust lasso's power.
 */
// biome-ignore format: one row per setting
const TABLE: [Setting, number[]][] = [
  [{ errors: "clean", rows: 100, columns: 20 }, [5.7, 5.2, 5.1, 4.5, 4.9, 4.5, 4.7, 4.3, 5.5, 5.3, 4.9, 4.8, 85]],
  [{ errors: "clean", rows: 100, columns: 200 }, [5.5, 4.8, 4.9, 4.0, 4.7, 4.4, 4.8, 4.7, 6.1, 4.8, 5.5, 3.8, 70]],
  [{ errors: "clean", rows: 1000, columns: 50 }, [5.7, 4.7, 4.4, 4.1, 4.7, 5.2, 4.5, 4.7, 4.8, 5.2, 4.5, 4.1, 91]],
  [{ errors: "clean", rows: 200, columns: 20, clusters: 20 }, [4.1, 4.8, 4.2, 4.4, 5.3, 4.5, 5.1, 4.6, 5.4, 4.6, 3.9, 3.7, 79]],
  [{ errors: "oneColumn", rows: 200, columns: 20 }, [8.8, 5.7, 4.5, 5.0, 6.3, 5.3, 5.5, 4.7, 5.8, 4.2, 4.0, 3.5, 88]],
  [{ errors: "dummy", rows: 200, columns: 20 }, [16, 4.2, 3.2, 3.5, 6.2, 3.3, 4.9, 3.3, 8.0, 3.5, 3.9, 3.3, 84]],
  [{ errors: "rowSize", rows: 100, columns: 200 }, [7.3, 8.1, 5.7, 5.3, 6.0, 9.3, 4.9, 5.6, 7.3, 7.6, 4.8, 4.9, 63]],
  [{ errors: "rowSize", rows: 1000, columns: 50 }, [13, 12, 4.5, 5.4, 6.8, 8.5, 5.6, 4.7, 9.1, 10, 4.4, 4.5, 86]],
  [{ errors: "t3", rows: 100, columns: 200 }, [5.2, 5.5, 4.5, 4.1, 5.4, 4.7, 4.9, 4.6, 5.2, 4.7, 4.3, 3.9, 75]],
  [{ errors: "clustered", rows: 200, columns: 20, clusters: 20 }, [22, 15, 4.2, 3.9, 9.6, 16, 5.4, 4.5, 18, 13, 4.0, 3.6, 68]],
  [{ errors: "clustered", rows: 200, columns: 300, clusters: 20 }, [11, 12, 4.9, 4.5, 12, 17, 5.4, 4.9, 14, 15, 4.5, 5.6, 46]],
  [{ errors: "clustered", rows: 500, columns: 50, clusters: 50 }, [22, 15, 4.1, 4.2, 9.8, 15, 4.2, 4.7, 17, 15, 4.4, 4.4, 72]],
  [{ errors: "clustered", rows: 1000, columns: 50, clusters: 100 }, [26, 15, 3.9, 3.7, 10, 16, 4.1, 5.5, 19, 15, 4.0, 3.5, 81]],
  [{ errors: "clustered", rows: 400, columns: 500, clusters: 100 }, [9.3, 9.5, 4.7, 3.7, 7.1, 8.3, 5.0, 5.7, 8.7, 7.9, 4.6, 5.1, 68]],
  [{ errors: "clustered", rows: 400, columns: 100, clusters: 40, unequal: true }, [19, 14, 4.7, 4.5, 16, 24, 5.9, 5.9, 21, 20, 4.4, 4.5, 56]],
];

const REFUTED = "The errors are not independent and equal, and neither `robust` nor `clusters` was given.";
const isSignal = ({ index }: Effect): boolean => SIGNALS.includes(index);

/** The true mean's coefficient in the model of all effects, or in sequential mode of those up to the effect's own. */
function targetsOf({ x, mean }: Population, effects: (Effect & { step?: number })[]): (effect: Effect) => number {
  const model = selectColumns(
    x,
    effects.map(({ index }) => index),
  );
  const factor = Cholesky.of(crossProduct(model)) as Cholesky;
  const rotated = factor.solveLower(crossVector(model, mean));
  return (effect): number => {
    const position = effects.indexOf(effect);
    const own = effects[position].step === undefined ? rotated : rotated.slice().fill(0, position + 1);
    return factor.solveUpper(own)[position];
  };
}

function table(
  create: (options: { robust?: boolean }) => Method<RegressionData>,
  first: number,
  runs: number,
): Finding[] {
  return TABLE.flatMap(([setting, expected]): Finding[] => {
    const [ordinary, robust] = [new Misses(), new Misses()];
    const found: boolean[][] = [];
    eachResponse(createRandom(1), setting, runs, (population, y) => {
      const { x, clusters } = population;
      const [plain, allowing] = [infer({ x, y }, create({})), infer({ x, y, clusters }, create({ robust: true }))];
      ordinary.add(plain.effects, targetsOf(population, plain.effects), isSignal);
      robust.add(allowing.effects, targetsOf(population, allowing.effects), isSignal);
      found.push(SIGNALS.map((j) => allowing.effects.some(({ index, pValue = 1 }) => index === j && pValue < 0.05)));
    });
    const label = describeSetting(setting);
    return [
      ...ordinary.findings(
        `${label}, ordinary`,
        expected.slice(first),
        4,
        setting.errors === "clean" ? undefined : REFUTED,
      ),
      ...robust.findings(`${label}, robust`, expected.slice(first + 2), 2),
      ...(first === 0 ? [rateFinding(`${label}, robust: power`, found, asPrototype(expected[12] / 100, 0.05))] : []),
    ];
  });
}

const DIAGNOSTICS = ["unequalVariance", "heavyTails", "autocorrelation"];

function warned(
  label: string,
  method: Method<RegressionData>,
  setting: Setting,
  runs: number,
  gate: Partial<Finding>,
): Finding {
  const outcomes: boolean[] = [];
  eachResponse(createRandom(1), setting, runs, ({ x }, y) => {
    outcomes.push(infer({ x, y }, method).warnings.some(({ code }) => DIAGNOSTICS.includes(code)));
  });
  return rateFinding(`${label}, ${describeSetting(setting)}: warned`, outcomes, gate);
}

function diagnostics(): Finding[] {
  const clean = (rows: number, columns: number): Setting => ({ errors: "clean", rows, columns });
  const others = {
    forwardStepwise: forwardStepwise(),
    marginalScreening: marginalScreening(),
    sqrtLasso: sqrtLasso({ lambda: 0.2 }),
    groupStepwise: groupStepwise(),
    debiasedLasso: debiasedLasso(),
  };
  const faults: [Setting, number?][] = [
    [{ errors: "oneColumn", rows: 200, columns: 20 }],
    [{ errors: "rowSize", rows: 1000, columns: 50 }, 1],
    [{ errors: "rowSize", rows: 100, columns: 200 }],
    [{ errors: "t3", rows: 100, columns: 200 }, 0.51],
    [{ errors: "t3", rows: 1000, columns: 50 }, 1],
    [{ errors: "serial", rows: 200, columns: 20 }, 1],
    [{ errors: "clustered", rows: 200, columns: 20, clusters: 20 }, 0.3],
    [{ errors: "clustered", rows: 400, columns: 20, clusters: 100 }, 0.8],
  ];
  return [
    ...[clean(30, 15), clean(100, 20), clean(100, 200), clean(1000, 50)].map((setting) =>
      warned("lasso", lasso(), setting, 1000, RARELY),
    ),
    ...Object.entries(others).map(([name, method]) => warned(name, method, clean(100, 20), 1000, RARELY)),
    // The prototype's figures for faults come without a tolerance, so they are held to ten points.
    ...faults.map(([setting, rate]) =>
      warned("lasso", lasso(), setting, 300, rate === undefined ? {} : asPrototype(rate, 0.1)),
    ),
  ];
}

/** A prototype's percentages of misses among nulls and signals: without `clusters`, then with. */
const DEBIASED: [Setting, number[]][] = [
  [{ errors: "clean", rows: 200, columns: 300, clusters: 20 }, [5.5, 6.7, 2.8, 4.4]],
  [{ errors: "clustered", rows: 200, columns: 300, clusters: 20 }, [13, 17, 1.4, 5.3]],
  [{ errors: "clustered", rows: 500, columns: 50, clusters: 50 }, [30, 16, 3.7, 3.9]],
  [{ errors: "clustered", rows: 400, columns: 500, clusters: 100 }, [13, 10, 3.5, 5.0]],
  [{ errors: "clustered", rows: 400, columns: 100, clusters: 40, unequal: true }, [23, 17, 2.5, 4.9]],
];

function debiased(): Finding[] {
  return DEBIASED.flatMap(([setting, expected]): Finding[] => {
    const lambda = 0.5 * Math.sqrt(Math.log(setting.columns) / setting.rows);
    const method = debiasedLasso({ nodewise: { lambda }, columns: [...SIGNALS, 3, 6, 18, 21, 24, 27] });
    const misses = [new Misses(), new Misses()];
    eachResponse(createRandom(1), setting, 300, ({ x, clusters, coefficients }, y) => {
      for (const [k, data] of [
        { x, y },
        { x, y, clusters },
      ].entries())
        misses[k].add(infer(data, method).effects, ({ index }) => coefficients.get(index) ?? 0, isSignal);
    });
    const label = describeSetting(setting);
    return [
      ...misses[0].findings(`${label}, ordinary`, expected, 3, REFUTED),
      ...misses[1].findings(`${label}, with clusters`, expected.slice(2), 3),
    ];
  });
}

const DESIGN =
  "AR(0.4) columns, redrawn every 10 runs; three effects of five standard deviations; no options but `robust` or `clusters`. Clustered errors have the correlation 0.3, and the columns 0.9, 0.5 and 0 in turn. The share of 95% intervals that miss, among selected nulls and signals";

export const studies: Study[] = [
  {
    name: "lasso",
    method: "lasso",
    accuracy: "asymptotic",
    design: `${DESIGN}; 1,000 runs.`,
    run: () => table(lasso, 0, 1000),
  },
  {
    name: "stepwise",
    method: "forwardStepwise",
    accuracy: "asymptotic",
    design: `${DESIGN}; 400 runs.`,
    run: () => table(forwardStepwise, 4, 400),
  },
  {
    name: "screening",
    method: "marginalScreening",
    accuracy: "asymptotic",
    design: `${DESIGN}; 400 runs.`,
    run: () => table(marginalScreening, 8, 400),
  },
  {
    name: "diagnostics",
    method: "lasso",
    accuracy: "asymptotic",
    design:
      "How often any of the three checks of the residuals warns, on the designs of robust/lasso: 1,000 runs on clean data, and 300 on each fault.",
    run: diagnostics,
  },
  {
    name: "debiased",
    method: "debiasedLasso",
    accuracy: "asymptotic",
    design:
      "The designs of robust/lasso, with a nodewise lambda of √(log p/n)/2; the nulls are six columns that vary mostly between clusters; 300 runs.",
    run: debiased,
  },
];
