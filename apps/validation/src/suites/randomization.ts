import { infer } from "@selinf/core";
import { createRandom, mean, type Random } from "@selinf/numerics";
import { type Design, randomizationTest } from "@selinf/randomization";
import { uniformityPValue } from "@selinf/testkit";
import { rateFinding } from "../calibration.js";
import { atLevel, requiredFloor, withinLevel } from "../gates.js";
import { type Finding, type Study, uniformityFinding } from "../study.js";

const CUT = 0.8416;
const KEEPS = [[0], [0, 1], [1]];
const complete = { type: "complete" } as const;
const ENRICHMENT: Design = {
  stages: [
    {
      mechanism: complete,
      decide: {
        type: "threshold",
        statistic: "welch",
        groups: [0, 1],
        weights: [-Math.SQRT1_2, Math.SQRT1_2],
        cuts: [-CUT, CUT],
        keeps: KEEPS,
      },
    },
    { mechanism: complete },
  ],
  statistic: { type: "welch", centred: false },
};

type Unit = Record<"outcome" | "arm" | "stage" | "group", number>;

/** Half of the units are treated, the groups are equally large, and there is no effect. */
function recruit(random: Random, stage: number, count: number, groups: number[]): Unit[] {
  return Array.from(random.permutation(count), (lot, i) => ({
    outcome: random.normal(),
    arm: lot % 2,
    stage,
    group: groups[i % groups.length],
  }));
}

function columnsOf(units: Unit[]): Record<keyof Unit, number[]> {
  const field = (name: keyof Unit): number[] => units.map((unit) => unit[name]);
  return { outcome: field("outcome"), arm: field("arm"), stage: field("stage"), group: field("group") };
}

function welch(units: Unit[]): number {
  const [control, treated] = [0, 1].map((arm) => {
    const values = units.filter((unit) => unit.arm === arm).map(({ outcome }) => outcome);
    const level = mean(values);
    return { level, variance: mean(values.map((value) => (value - level) ** 2)) / (values.length - 1) };
  });
  return (treated.level - control.level) / Math.sqrt(treated.variance + control.variance);
}

function enrichmentTrial(random: Random): { data: Record<keyof Unit, number[]>; decision: number } {
  const first = recruit(random, 1, 100, [0, 1]);
  const [low, high] = [0, 1].map((group) => welch(first.filter((unit) => unit.group === group)));
  const decision = [-CUT, CUT].filter((cut) => cut < (high - low) / Math.SQRT2).length;
  return { data: columnsOf([...first, ...recruit(random, 2, 40, KEEPS[decision])]), decision };
}

function enrichment(): Finding[] {
  const random = createRandom(1);
  const method = randomizationTest({ design: ENRICHMENT, draws: 199, confidence: "none" });
  const runs = Array.from({ length: 5000 }, (_, seed) => {
    const { data, decision } = enrichmentTrial(random);
    const [{ pValue = 0, splitPValue = 0, naive }] = infer(data, method, { alternative: "greater", seed }).effects;
    return { both: decision === 1, selective: pValue, split: splitPValue, naive: naive?.pValue ?? 0 };
  });
  const valid = atLevel(0.9);
  const [one, both] = [runs.filter((run) => !run.both), runs.filter((run) => run.both)];
  const coverage = (
    label: string,
    subset: typeof runs,
    test: "selective" | "split" | "naive",
    rest: Partial<Finding>,
  ): Finding =>
    rateFinding(
      `${label}: coverage of 0, ${test}`,
      subset.map((run) => run[test] > 0.1),
      rest,
    );
  return [
    rateFinding(
      "share of trials that keep one group",
      runs.map((run) => !run.both),
      { paper: 0.4 },
    ),
    coverage("one group", one, "selective", valid),
    coverage("one group", one, "split", valid),
    coverage("one group", one, "naive", { gates: [{ source: "prototype", atMost: 0.725, tolerance: 0.075 }] }),
    coverage("both groups", both, "selective", { ...valid, paper: 0.918 }),
    coverage("both groups", both, "split", { ...valid, paper: 0.909 }),
    coverage("both groups", both, "naive", { paper: 0.922 }),
    coverage("all", runs, "selective", { ...valid, paper: 0.92 }),
    coverage("all", runs, "split", { ...valid, paper: 0.91 }),
    coverage("all", runs, "naive", { paper: 0.858 }),
    uniformityFinding(
      "selective p, spread over its step of 1/200",
      uniformityPValue(runs.map((run) => run.selective - random.uniform() / 200)),
    ),
  ];
}

function shortChain(): Finding[] {
  const random = createRandom(1);
  // A stage that no rule reads would be drawn afresh, not by the chain. This rule reads it, and always decides the same.
  const unselected: Design = { stages: [{ mechanism: complete, decide: { type: "threshold", cuts: [100] } }] };
  const settings = [
    ["no selection, window 2", unselected, 2],
    ["no selection, window 5", unselected, 5],
    ["enrichment, window 5", ENRICHMENT, 5],
  ] as const;
  return settings.flatMap(([label, design, window]) => {
    const method = randomizationTest({
      design,
      sampler: "mcmc",
      window,
      thin: 1,
      draws: 400,
      confidence: "none",
      comparisons: false,
    });
    const pValues = Array.from({ length: 6000 }, (_, seed) => {
      const data = design === ENRICHMENT ? enrichmentTrial(random).data : columnsOf(recruit(random, 1, 100, [0]));
      return infer(data, method, { alternative: "greater", seed }).effects[0].pValue ?? 0;
    });
    return [0.05, 0.01].map((level) =>
      rateFinding(
        `${label}: level at ${level}`,
        pValues.map((p) => p <= level),
        withinLevel(level),
      ),
    );
  });
}

function gridCoverage(): Finding[] {
  const EFFECT = 0.7;
  const plain: Design = { stages: [{ mechanism: complete }] };
  const selecting: Design = {
    stages: [{ mechanism: complete, decide: { type: "bestGroup" } }, { mechanism: complete }],
  };
  const difference = (units: Unit[], group: number): number =>
    mean(units.filter((unit) => unit.group === group && unit.arm === 1).map(({ outcome }) => outcome)) -
    mean(units.filter((unit) => unit.group === group && unit.arm === 0).map(({ outcome }) => outcome));
  return [plain, selecting].flatMap((design) =>
    [11, 41].map((gridPoints) => {
      const random = createRandom(gridPoints);
      const treat = (stage: number, count: number, groups: number[]): Unit[] =>
        recruit(random, stage, count, groups).map((unit) => ({ ...unit, outcome: unit.outcome + EFFECT * unit.arm }));
      const method = randomizationTest({ design, gridPoints, draws: 199, comparisons: false });
      const covered = Array.from({ length: design === plain ? 2000 : 500 }, (_, seed) => {
        const units = treat(1, 40, [0, 1]);
        if (design === selecting) units.push(...treat(2, 20, [difference(units, 0) >= difference(units, 1) ? 0 : 1]));
        const { confidenceSet = [] } = infer(columnsOf(units), method, { seed }).effects[0];
        return confidenceSet.some(([lower, upper]) => lower <= EFFECT && EFFECT <= upper);
      });
      return rateFinding(`${design === plain ? "one stage" : "best group"}, ${gridPoints} points: coverage`, covered, {
        nominal: 0.95,
        conservative: true,
        ...requiredFloor(0.95),
      });
    }),
  );
}

export const studies: Study[] = [
  {
    name: "enrichment",
    method: "randomizationTest",
    accuracy: "exact",
    design:
      "100 units in two groups, then 40 from the group or groups that a threshold kept; no effect; one-sided at 0.1, 199 draws; 5,000 runs. Freidling, Zhao and Gao, Table 2.",
    run: enrichment,
  },
  {
    name: "short-chain",
    method: "randomizationTest",
    accuracy: "exact",
    design:
      "MCMC p-values from only 400 steps, for 100 units with no selection and for the enrichment trial; no effect; 6,000 runs.",
    run: shortChain,
  },
  {
    name: "grid-coverage",
    method: "randomizationTest",
    accuracy: "exact",
    design:
      "The confidence set on a default grid, for a constant effect of 0.7 and 199 draws: 40 units (2,000 runs), and 20 more from the better of two groups (500 runs).",
    run: gridCoverage,
  },
];
