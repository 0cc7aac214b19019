import { infer, type Method, type RegressionData, type Result } from "@selinf/core";
import {
  debiasedCox,
  debiasedLasso,
  doublyDebiased,
  moce,
  orthogonalTransform,
  projectionDirection,
} from "@selinf/debiased";
import { contains, createRandom, type Random } from "@selinf/numerics";
import { gaussianDesign, linearResponse } from "@selinf/testkit";
import { rateFinding } from "../calibration.js";
import { coverageOf, isSignal, judged } from "../full-model.js";
import { ALWAYS, RARELY, requiredFloor, USUALLY, withinLevel } from "../gates.js";
import type { Finding, Study } from "../study.js";

const TRUTH = [3, -2];
const COVERS = requiredFloor(0.92);

function repeat<Outcome>(runs: number, draw: (random: Random) => Outcome): Outcome[] {
  const random = createRandom(1);
  return Array.from({ length: runs }, () => draw(random));
}

function linear(random: Random, x: number[][], truth = TRUTH): { x: number[][]; y: number[] } {
  return { x, y: linearResponse(random, x, truth).y };
}

function survival(random: Random, x: number[][], truth: number[]): { x: number[][]; time: number[]; status: number[] } {
  const failures = linearResponse(random, x, truth).mean.map((eta) => -Math.log(random.uniform()) / Math.exp(eta));
  return { x, time: failures.map((time) => Math.min(time, 1)), status: failures.map((time) => Number(time < 1)) };
}

function correlated(random: Random, rows: number, columns: number): number[][] {
  return gaussianDesign(random, { rows, columns, correlation: 0.99, structure: "equal" });
}

/** Makes the last column an indicator of the first `count` rows. */
function withCarriers(x: number[][], count: number): number[][] {
  return x.map((row, i) => row.with(-1, Number(i < count)));
}

const warns = ({ warnings }: Result, code: string): boolean => warnings.some((warning) => warning.code === code);
const rejectsLast = ({ effects }: Result): boolean => (effects.at(-1)?.pValue ?? 1) < 0.05;

function tall(
  name: string,
  method: Method<RegressionData>,
  columns: number,
  runs: number,
  rest: Partial<Finding>,
): Study {
  const draw = (random: Random): Result => infer(linear(random, correlated(random, 60, columns)), method);
  return {
    name: `tall-${name}-${columns}`,
    method: method.name,
    accuracy: "asymptotic",
    design: `60 × ${columns}, equal correlations of 0.99, coefficients 3 and −2, default tuning; ${runs} data sets.`,
    run: () => [
      coverageOf(
        "signals",
        repeat(runs, (random) => judged(draw(random).effects, TRUTH)),
        isSignal,
        rest,
      ),
    ],
  };
}

const tallCox: Study = {
  name: "tall-cox",
  method: "debiasedCox",
  accuracy: "asymptotic",
  design: "200 × 5, equal correlations of 0.99, coefficients 3 and −2, no options; 150 data sets.",
  run: () => {
    const draw = (random: Random): Result => infer(survival(random, correlated(random, 200, 5), TRUTH), debiasedCox());
    return [
      coverageOf(
        "signals",
        repeat(150, (random) => judged(draw(random).effects, TRUTH)),
        isSignal,
        COVERS,
      ),
    ];
  },
};

const dependence: Study = {
  name: "not-identified",
  method: "debiasedLasso",
  accuracy: "asymptotic",
  design:
    "60 rows and 10 or 120 columns, every other one a yes/no value with a share of 0.3; the fault puts a complete set of three indicators among them. 200 data sets each.",
  run: () =>
    [10, 120].flatMap((columns) =>
      [false, true].map((isFaulty) => {
        const outcomes = repeat(200, (random) => {
          const x = gaussianDesign(random, { rows: 60, columns }).map((row, i) =>
            row.map((value, j) => {
              const level = isFaulty ? [3, 6, 9].indexOf(j) : -1;
              return level >= 0 ? Number(i % 3 === level) : j % 2 === 0 ? value : Number(value > 0.52);
            }),
          );
          const method = debiasedLasso({ columns: [0], nodewise: { lambda: 0.2 } });
          return warns(infer(linear(random, x), method), "notIdentified");
        });
        return rateFinding(
          `${columns} columns, ${isFaulty ? "fault" : "clean"}: warned`,
          outcomes,
          isFaulty ? ALWAYS : RARELY,
        );
      }),
    ),
};

const separation: Study = {
  name: "separation",
  method: "debiasedCox",
  accuracy: "asymptotic",
  design:
    "120 subjects and 5 or 150 columns, one coefficient of 0.5, lambda 0.1. The last column is a null indicator of 30 subjects, or for the fault of 4 who are all censored. 200 data sets each.",
  run: () =>
    [5, 150].flatMap((columns) => {
      const method = debiasedCox({ lambda: 0.1, columns: [0, columns - 1] });
      const [clean, faulty] = [30, 4].map((carriers) =>
        repeat(200, (random) => {
          const data = survival(random, withCarriers(gaussianDesign(random, { rows: 120, columns }), carriers), [0.5]);
          if (carriers === 4) data.status.fill(0, 0, carriers);
          return infer(data, method);
        }),
      );
      const warned = (results: Result[]): boolean[] => results.map((result) => warns(result, "separation"));
      const covered = faulty.map(({ effects: [{ interval }] }) => contains(interval ? [interval] : [], 0.5));
      return [
        rateFinding(`${columns} columns, clean: warned`, warned(clean), RARELY),
        rateFinding(`${columns} columns, fault: warned`, warned(faulty), ALWAYS),
        rateFinding(`${columns} columns, fault: coverage of the signal`, covered, { nominal: 0.95 }),
      ];
    }),
};

const rare: Study = {
  name: "robust-rare",
  method: "debiasedLasso",
  accuracy: "asymptotic",
  design:
    "With `robust`. The fault: 300 × 10, a null indicator of 15 rows, a yes/no response with a share of 0.05; 1,000 data sets. Clean: normal columns and errors, whose spread may be √(1 + x²); 200 data sets.",
  run: () => {
    const method = debiasedLasso({ robust: true });
    const faulty = repeat(1000, (random) => {
      const x = withCarriers(gaussianDesign(random, { rows: 300, columns: 10 }), 15);
      return infer({ x, y: x.map(() => Number(random.uniform() < 0.05)) }, method);
    });
    const clean = (rows: number, columns: number, slope: number): Finding[] => {
      const results = repeat(200, (random) => {
        const x = gaussianDesign(random, { rows, columns });
        const y = x.map((row) => row[0] + Math.hypot(1, slope * row[1]) * random.normal());
        return infer({ x, y }, debiasedLasso({ robust: true, nodewise: { lambda: 0.2 } }));
      });
      const warned = results.map((result) => warns(result, "fewInformativeRows") || warns(result, "discreteResponse"));
      return [
        rateFinding(`clean, ${rows} × ${columns}, ${slope ? "unequal" : "equal"} variances: warned`, warned, RARELY),
      ];
    };
    return [
      rateFinding("fault: rejections", faulty.map(rejectsLast), withinLevel(0.05)),
      ...["fewInformativeRows", "discreteResponse"].map((code) =>
        rateFinding(
          `fault: warned of ${code}`,
          faulty.map((result) => warns(result, code)),
          USUALLY,
        ),
      ),
      ...clean(300, 10, 1),
      ...clean(60, 100, 0),
    ];
  },
};

const leakage: Study = {
  name: "leakage-and-units",
  method: "orthogonalTransform",
  accuracy: "heuristic",
  design:
    "No options, coefficients 3 and −2 unless null, 200 data sets each. Clean: 100 × 10 with Toeplitz 0.5, and null 60 × 120. Faults: 60 × 120; 60 × 5 with equal correlations of 0.99; one column times 100.",
  run: () => {
    const runs = (design: (random: Random) => number[][], truth = TRUTH): Result[] =>
      repeat(200, (random) => infer(linear(random, design(random), truth), orthogonalTransform()));
    const plain = (random: Random): number[][] => gaussianDesign(random, { rows: 100, columns: 10, correlation: 0.5 });
    const wide = (random: Random): number[][] => gaussianDesign(random, { rows: 60, columns: 120 });
    const rate = (quantity: string, results: Result[], code: string, rest: Partial<Finding>): Finding =>
      rateFinding(
        `${quantity}: warned of ${code}`,
        results.map((result) => warns(result, code)),
        rest,
      );
    const clean = runs(plain);
    return [
      rate("clean, tall", clean, "leakage", RARELY),
      rate("clean, wide", runs(wide, []), "leakage", RARELY),
      rate("fault, wide", runs(wide), "leakage", USUALLY),
      rate(
        "fault, tall",
        runs((random) => correlated(random, 60, 5)),
        "leakage",
        USUALLY,
      ),
      rate("clean, tall", clean, "mixedUnits", RARELY),
      rate(
        "fault, units",
        runs((random) => plain(random).map((row) => row.with(3, 100 * row[3]))),
        "mixedUnits",
        ALWAYS,
      ),
    ];
  },
};

export const studies: Study[] = [
  tall("lasso", debiasedLasso(), 5, 1000, COVERS),
  tall("lasso", debiasedLasso(), 20, 100, {}),
  tall("moce", moce(), 5, 300, COVERS),
  tall("projection", projectionDirection(), 5, 300, COVERS),
  tall("doubly", doublyDebiased({ columns: [0, 1] }), 5, 200, {}),
  tallCox,
  dependence,
  separation,
  rare,
  leakage,
];
