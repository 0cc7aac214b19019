import { infer } from "@selinf/core";
import { type DebiasedCoxOptions, debiasedCox } from "@selinf/debiased";
import { createRandom } from "@selinf/numerics";
import { gaussianDesign, linearResponse } from "@selinf/testkit";
import { biasOf, coverageOf, isNull, isSignal, type Judged, judged, lengthOf, meanOf } from "../full-model.js";
import { asPrototype } from "../gates.js";
import type { Finding, Study } from "../study.js";

/** For each set of options, the effects of each data set. */
function simulate(
  count: number,
  columns: number,
  signals: number,
  end: number,
  variants: DebiasedCoxOptions[],
): Judged[][][] {
  const random = createRandom(1);
  const truth = Array(signals).fill(1);
  const runs = Array.from({ length: count }, () => {
    const x = gaussianDesign(random, { rows: 1000, columns });
    const failures = linearResponse(random, x, truth).mean.map((eta) => -Math.log(random.uniform()) / Math.exp(eta));
    const data = {
      x,
      time: failures.map((time) => Math.min(time, end)),
      status: failures.map((time) => Number(time < end)),
    };
    return variants.map((options) =>
      judged(infer(data, debiasedCox({ standardize: false, ...options })).effects, truth),
    );
  });
  return variants.map((_, at) => runs.map((all) => all[at]));
}

/** `expected`, by an independent prototype: the signals' bias, then coverage and width of signals and of nulls. */
function narrow(end: number, [bias, coverage, width, nullCoverage, nullWidth]: number[]): Study {
  const run = (): Finding[] => {
    const [runs] = simulate(400, 10, 3, end, [{ lambda: 0.012, gamma: 0.02, scaled: false }]);
    return [
      meanOf("signals: mean bias", runs, isSignal, biasOf, asPrototype(bias, 0.005)),
      coverageOf("signals", runs, isSignal, asPrototype(coverage, 0.025)),
      meanOf("signals: mean width", runs, isSignal, lengthOf, asPrototype(width, 0.003)),
      coverageOf("nulls", runs, isNull, asPrototype(nullCoverage, 0.025)),
      meanOf("nulls: mean width", runs, isNull, lengthOf, asPrototype(nullWidth, 0.003)),
    ];
  };
  const design = `1000 subjects, 10 columns, three unit coefficients, censoring at ${end}, lambda 0.012, gamma 0.02 unscaled; 400 data sets. A setting of Yu et al. (2018), Table 4, which divides V by the events and so is narrower.`;
  return { name: `censored-at-${end}`, method: "debiasedCox", accuracy: "asymptotic", design, run };
}

function wide(): Finding[] {
  const shared = { lambda: 0.034, columns: Array.from({ length: 18 }, (_, j) => j) };
  const [automatic, large] = simulate(100, 300, 6, 2.5, [shared, { ...shared, gamma: 0.1, scaled: false }]);
  const cause = "Part of the lasso's shrinkage stays, and more of it at a larger gamma; the result warns of it.";
  return [
    coverageOf("default gamma, signals", automatic, isSignal, { cause, ...asPrototype(0.9, 0.05) }),
    coverageOf("default gamma, nulls", automatic, isNull, asPrototype(0.97, 0.025)),
    coverageOf("gamma 0.1, signals", large, isSignal, { cause, paper: 0.495, ...asPrototype(0.41) }),
    coverageOf("gamma 0.1, nulls", large, isNull, { paper: 0.992, ...asPrototype(0.98, 0.025) }),
  ];
}

export const studies: Study[] = [
  narrow(5, [0.002, 0.958, 0.168, 0.954, 0.135]),
  narrow(2, [0.003, 0.945, 0.179, 0.951, 0.147]),
  {
    name: "many-columns",
    method: "debiasedCox",
    accuracy: "asymptotic",
    design:
      "1000 subjects, 300 columns, six unit coefficients, censoring at 2.5, lambda 0.034; 100 data sets. Yu et al. (2018), setting (10).",
    run: wide,
  },
];
