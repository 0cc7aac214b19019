import { infer, shareMatrix } from "@selinf/core";
import { doublyDebiased } from "@selinf/debiased";
import { createRandom } from "@selinf/numerics";
import { gaussianDesign, linearResponse } from "@selinf/testkit";
import { coverageOf, errorOf, isSignal, judged, meanOf, type Run } from "../full-model.js";
import { asPrototype } from "../gates.js";
import type { Finding, Study } from "../study.js";

function* confoundedRuns(count: number, rows: number, columns: number): Iterable<Run> {
  const random = createRandom(1);
  for (let run = 0; run < count; run++) {
    const hidden = gaussianDesign(random, { rows, columns: 3 });
    const loadings = gaussianDesign(random, { rows: columns, columns: 3 });
    const x = hidden.map((row) => linearResponse(random, loadings, row).y);
    const shared = linearResponse(random, hidden, random.fillNormal([0, 0, 0])).y;
    const truth = [1, 1, 1, 1, 1];
    yield {
      data: {
        x: shareMatrix(x),
        y: Float64Array.from(linearResponse(random, x, truth, 0).y, (value, i) => value + shared[i]),
      },
      truth,
    };
  }
}

function confounding(): Finding[] {
  const lambda = Math.sqrt(Math.log(1000) / 300);
  const options = { columns: [0, 1, 2, 3, 4], lambda, lambdaNodewise: (2 / 3) * lambda, intercept: false };
  const runs = Array.from(confoundedRuns(60, 300, 1000), ({ data, truth }) =>
    [0.5, 0].map((trim) =>
      judged(infer(data, doublyDebiased({ ...options, trim, trimNodewise: trim })).effects, truth),
    ),
  );
  const [trimmed, plain] = [0, 1].map((at) => runs.map((both) => both[at]));
  return [
    coverageOf("trimmed", trimmed, isSignal, { gates: [{ source: "prototype", atLeast: 0.933, tolerance: 0.043 }] }),
    meanOf("trimmed: mean standard error", trimmed, isSignal, errorOf, asPrototype(0.063, 0.003)),
    coverageOf("not trimmed", plain, isSignal, {
      cause: "This is the ordinary debiased lasso, which ignores confounding.",
      gates: [{ source: "prototype", atMost: 0.69, tolerance: 0.11 }],
    }),
  ];
}

function confoundingTuned(): Finding[] {
  const runs = Array.from(confoundedRuns(200, 150, 200), ({ data, truth }) => {
    const { effects, details } = infer(data, doublyDebiased({ columns: [0] }));
    const corrected = doublyDebiased({
      columns: [0],
      lambda: details.lambda,
      lambdaNodewise: effects[0].lambdaNodewise,
      noiseCorrection: true,
    });
    return [judged(effects, truth), judged(infer(data, corrected).effects, truth)];
  });
  return [
    coverageOf(
      "no options",
      runs.map(([plain]) => plain),
      isSignal,
      asPrototype(0.925),
    ),
    coverageOf(
      "with the noise correction",
      runs.map(([, corrected]) => corrected),
      isSignal,
      asPrototype(0.955),
    ),
  ];
}

export const studies: Study[] = [
  {
    name: "confounding",
    method: "doublyDebiased",
    accuracy: "asymptotic",
    design:
      "300 × 1000, three confounders, five unit coefficients, lambda √(log p/n) and two thirds of it nodewise; 60 data sets. The set-up of Guo et al. (2021).",
    run: confounding,
  },
  {
    name: "confounding-tuned",
    method: "doublyDebiased",
    accuracy: "asymptotic",
    design:
      "150 × 200, three confounders, five unit coefficients, cross-validated penalties; the first coefficient; 200 data sets.",
    run: confoundingTuned,
  },
];
