import { type Alternative, type Effect, infer } from "@selinf/core";
import { contains, createRandom, median, type Random, truncatedTails } from "@selinf/numerics";
import { type MultipleTestOptions, multipleTest } from "@selinf/step-down";
import { uniformityPValue } from "@selinf/testkit";
import { rateFinding } from "../calibration.js";
import { asPrototype, asPublished, atLevel } from "../gates.js";
import { type Finding, type Study, uniformityFinding } from "../study.js";

const MEANS = [0.05, 0.03, 0.01, 0, 0];
const SIZES = [100, 500, 900];
const RUNS = [80_000, 30_000, 20_000];
const ALPHA = 0.1;

/** For n = 100, 500 and 900. The lengths under the exact and own events are those of an independent prototype. */
const EXPECTED = {
  twoSided: {
    selected: [0.04, 0.116, 0.208],
    naive: [0.005, 0.569, 0.767],
    coverage: [0.95, 0.919, 0.911],
    length: { superset: [0.416, 0.196, 0.145], exact: [1.164, 0.485, 0.355], own: [0.396, 0.187, 0.141] },
    lengthTolerance: 0.05,
  },
  greater: {
    selected: [0.064, 0.177, 0.306],
    naive: [0.234, 0.715, 0.838],
    coverage: [0.928, 0.915, 0.911],
    // biome-ignore lint/suspicious/noApproximativeNumericConstant: a measured length, not log10(e)
    length: { superset: [1.211, 0.503, 0.317], exact: [1.648, 0.643, 0.434], own: [0.943, 0.38, 0.245] },
    lengthTolerance: 0.15,
  },
};

type Conditioning = NonNullable<MultipleTestOptions["conditioning"]>;

/** From independent unit normals to five with correlation 0.5: the symmetric square root of their covariance. */
function correlate(z: number[]): number[] {
  const mean = z.reduce((sum, value) => sum + value, 0) / z.length;
  return z.map((value) => Math.SQRT1_2 * (value - mean) + Math.sqrt(3) * mean);
}

/** The mean of n observations and its estimated covariance, drawn directly through Bartlett's decomposition. */
function sampleMeans(random: Random, n: number): { estimates: number[]; covariance: number[][] } {
  const estimates = correlate(MEANS.map(() => random.normal())).map((error, h) => MEANS[h] + error / Math.sqrt(n));
  const factor = MEANS.map((_, j) =>
    correlate(MEANS.map((_, i) => (i === j ? Math.sqrt(random.chiSquare(n - 1 - j)) : i > j ? random.normal() : 0))),
  );
  const covariance = MEANS.map((_, h) =>
    MEANS.map((_, g) => factor.reduce((sum, f) => sum + f[h] * f[g], 0) / (n * (n - 1))),
  );
  return { estimates, covariance };
}

/** The first effect, in the runs that select it, under each event. */
function firstEffects(
  runs: number,
  draw: () => { estimates: number[]; covariance: number[][] },
  alternative: Alternative,
): Record<Conditioning, Effect[]> {
  const found: Record<Conditioning, Effect[]> = { exact: [], own: [], superset: [] };
  const methods = (["own", "exact", "superset"] as const).map(
    (conditioning) => [conditioning, multipleTest({ selectionLevel: 0.1, conditioning })] as const,
  );
  for (let run = 0; run < runs; run++) {
    const data = draw();
    for (const [conditioning, method] of methods) {
      const [first] = infer(data, method, { alpha: ALPHA, alternative }).effects;
      if (first?.index !== 0) break;
      found[conditioning].push(first);
    }
  }
  return found;
}

function covers({ interval }: Pick<Effect, "interval">, truth: number): boolean {
  return interval !== undefined && contains([interval], truth);
}

function paperTable(alternative: keyof typeof EXPECTED): Finding[] {
  const random = createRandom(1);
  const { selected, naive, coverage, length, lengthTolerance } = EXPECTED[alternative];
  return SIZES.flatMap((n, i) => {
    const found = firstEffects(RUNS[i], () => sampleMeans(random, n), alternative);
    const naiveCovers = found.own.map((effect) => covers(effect.naive ?? {}, MEANS[0]));
    const findings: Finding[] = [
      {
        quantity: `n = ${n}: selection rate`,
        measured: found.own.length / RUNS[i],
        ...asPublished(selected[i], 0.015),
      },
      rateFinding(`n = ${n}: naive coverage`, naiveCovers, asPublished(naive[i], 0.035)),
    ];
    for (const event of ["exact", "own", "superset"] as const) {
      const covered = found[event].map((effect) => covers(effect, MEANS[0]));
      const expected = length[event][i];
      const measured = median(found[event].map(({ interval = [0, 0] }) => interval[1] - interval[0]));
      findings.push(
        rateFinding(
          `n = ${n}: coverage, ${event}`,
          covered,
          event === "superset" ? { nominal: 1 - ALPHA, ...asPublished(coverage[i], 0.035) } : atLevel(1 - ALPHA),
        ),
        {
          quantity: `n = ${n}: median length, ${event}`,
          measured,
          ...(event === "superset" ? asPublished : asPrototype)(expected, lengthTolerance * expected),
        },
      );
    }
    return findings;
  });
}

function knownCovariance(): Finding[] {
  const random = createRandom(1);
  const draw = (): { estimates: number[]; covariance: number[][] } => {
    const z = random.normal();
    return {
      estimates: [3 + z, 1.5 + 0.9 * z + Math.sqrt(0.19) * random.normal()],
      covariance: [
        [1, 0.9],
        [0.9, 1],
      ],
    };
  };
  return Object.entries(firstEffects(8000, draw, "greater")).flatMap(([event, effects]) => {
    const above = effects.map(({ adjustedEstimate = 0 }) => adjustedEstimate > 3);
    const covered = effects.map((effect) => covers(effect, 3));
    if (event === "superset") {
      const cause = "The event is chosen after seeing the data; the result is labelled heuristic.";
      return [
        rateFinding("coverage, superset", covered, { nominal: 0.9, accuracy: "heuristic", cause }),
        rateFinding("estimate above the truth, superset", above, { nominal: 0.5, accuracy: "heuristic", cause }),
      ];
    }
    const pivots = effects.map(
      ({ region = [], observed = 0 }) => truncatedTails({ family: "normal", sd: 1, mean: 3 }, region, observed).sf,
    );
    return [
      rateFinding(`coverage, ${event}`, covered, atLevel(0.9)),
      rateFinding(`estimate above the truth, ${event}`, above, atLevel(0.5)),
      uniformityFinding(`pivots, ${event}`, uniformityPValue(pivots)),
    ];
  });
}

const DESIGN =
  "Means of n observations of five normal variables with means 0.05, 0.03, 0.01, 0, 0 and correlation 0.5, with an estimated covariance; Holm at 0.1; 90% intervals for the first effect when selected; 20,000 to 80,000 runs.";

export const studies: Study[] = [
  {
    name: "two-sided",
    method: "multipleTest",
    accuracy: "asymptotic",
    design: `${DESIGN} Two-sided: Dzemski, Okui and Wang (2025), Table 1.`,
    run: () => paperTable("twoSided"),
  },
  {
    name: "one-sided",
    method: "multipleTest",
    accuracy: "asymptotic",
    design: `${DESIGN} One-sided: Dzemski, Okui and Wang (2025), Table G.5.`,
    run: () => paperTable("greater"),
  },
  {
    name: "known-covariance",
    method: "multipleTest",
    accuracy: "exact",
    design:
      "Two estimates with means 3 and 1.5, unit variance and correlation 0.9; one-sided Holm at 0.1; 90% intervals for the first when selected; 8,000 runs.",
    run: knownCovariance,
  },
];
