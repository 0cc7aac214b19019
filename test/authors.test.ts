import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import {
  carve,
  contrastTarget,
  createContext,
  infer,
  leastSquaresTarget,
  lineSearch,
  meanTarget,
  piecewise,
  selective,
  statedEvent,
  TracedVector,
  traced,
} from "@selinf/core";
import { createRandom, crossVector, leastSquares } from "@selinf/numerics";
import { lasso, lassoSelector, marginalScreening } from "@selinf/polyhedral";
import { crossValidate, prepareDesign, splitDesign } from "@selinf/solvers";
import { checkRegion, checkSelector, gaussianDesign, linearResponse } from "@selinf/testkit";
import { Matrix } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { expectClose, expectInputError } from "./support/expect.js";

function problem(seed, rows = 40, columns = 8) {
  const random = createRandom(seed);
  const x = gaussianDesign(random, { rows, columns, correlation: 0.3 });
  return { x, y: linearResponse(random, x, [0.7, -0.5]).y };
}
const data = problem(1);
const estimates = { estimates: [0.3, 2.9, -2.1, 1] };
const searched = (rule, options = {}) =>
  selective(rule, lineSearch(rule, { target: leastSquaresTarget(), sigma: 1, ...options }));
const searchedMeans = (rule, target = meanTarget()) => selective(rule, lineSearch(rule, { target }));
const screen = traced("screen", (y, { x }) => y.cross(x, { standardize: true }).abs().top(3));
const argmax = (list) => [...list].indexOf(Math.max(...list));
const stated = (select, target = meanTarget()) =>
  selective(
    { name: "stated", select },
    statedEvent({ target, inequalities: (_, [best]) => ({ linear: (v) => v.map((value) => v[best] - value) }) }),
  );
const verdict = (input, method) => {
  const { warnings, guarantee } = infer(input, method);
  return [...warnings.map(({ code }) => code), guarantee.accuracy];
};
const quietly = { print: () => {}, runs: 60 };

describe("a rule that reads the response from outside", () => {
  const closed = traced("closed", () => [argmax(estimates.estimates)]);

  test("is warned of, also with pieces of its own", () => {
    expect(verdict(estimates, searchedMeans(closed))).toEqual(["selectionNeverChanges", "exact"]);
    const pieces = piecewise("closed", () => ({ selection: [1], interval: [-0.8, 1.5] }));
    expect(verdict(estimates, searchedMeans(pieces))).toEqual(["selectionNeverChanges", "exact"]);
    expect(() => checkSelector(searchedMeans(closed), { ...quietly, shape: "estimates" })).toThrow(/variable outside/);
  });

  test("is found by the testkit as a black box", () => {
    const method = carve({ name: "closed", select: () => [argmax(estimates.estimates)] }, { target: meanTarget() });
    expect(() => checkSelector(method, { ...quietly, shape: "estimates" })).toThrow(/chose the same from every/);
  });

  test("is not suspected when it keeps everything", () => {
    expect(verdict(data, searched(traced("all", (_, { x }) => [...Array(x.columns).keys()])))).toEqual(["exact"]);
  });

  test("is not suspected when it leaves out only twin and constant columns", () => {
    const x = data.x.map(([a, b]) => [a, b, 2 * b, 5]);
    const keeping = (columns) => verdict({ ...data, x }, searched(traced("some", () => columns)));
    expect(keeping([0, 1])).toEqual(["exact"]);
    expect(keeping([1])).toEqual(["selectionNeverChanges", "exact"]);
  });
});

describe("a target", () => {
  const topTwo = traced("top two", (z) => z.abs().top(2));
  const unit = (index, size = 1) => [
    { name: "a", weights: estimates.estimates.map((_, i) => (i === index ? size : 0)) },
  ];

  test("that reads the response is not exact", () => {
    const larger = contrastTarget("The larger.", ({ estimates: z }, [a, b]) =>
      unit(Math.abs(z[a]) > Math.abs(z[b]) ? a : b),
    );
    expect(verdict(estimates, searchedMeans(topTwo, larger))).toEqual(["targetReadsResponse", "heuristic"]);
    const weighted = contrastTarget("Weighted.", ({ estimates: z }, [best]) => unit(best, z[best]));
    expect(
      verdict(
        estimates,
        stated(({ estimates: z }) => [argmax(z)], weighted),
      ),
    ).toEqual(["targetReadsResponse", "heuristic"]);
  });

  test("may read what the selection fixes", () => {
    const winner = contrastTarget("The winner.", ({ estimates: z }) => unit(argmax(z)));
    expect(
      verdict(
        estimates,
        searchedMeans(
          traced("best", (z) => [z.argmax()]),
          winner,
        ),
      ),
    ).toEqual(["exact"]);
  });

  test("that takes columns for rows is warned of, and the reverse", () => {
    for (const rule of [screen, lassoSelector({ lambda: 0.2, sigma: 1 })]) {
      expect(verdict(data, searched(rule, { target: meanTarget() }))).toContain("misfitTarget");
      expect(verdict(data, carve(rule, { target: meanTarget(), sigma: 1 }))).toContain("misfitTarget");
      expect(verdict(data, searched(rule))).toEqual(["exact"]);
    }
    const outlier = traced("outlier", (y, { x }) => y.residual(x).abs().top(1));
    const spiked = { ...data, y: data.y.with(2, 30) };
    expect(verdict(spiked, searched(outlier, { target: meanTarget() }))).toEqual(["exact"]);
    expect(verdict(spiked, searched(outlier))).toContain("misfitTarget");
  });
});

describe("a rule that does not repeat itself", () => {
  test("is not exact, though it chooses the same", () => {
    const random = createRandom(3);
    const jittered = traced("jittered", (z) => [z.add(estimates.estimates.map(() => 0.1 * random.uniform())).argmax()]);
    expect(verdict(estimates, searchedMeans(jittered))).toEqual(["unrepeatableRule", "heuristic"]);
  });

  test("is refused if what it kept from the search changes its choice", () => {
    const remembering = (seen) => traced("remembers", (z) => [...seen.add(z.argmax())].slice(-1));
    expectInputError(() => infer(estimates, searchedMeans(remembering(new Set()))), /chose differently/);
  });

  test("is found by the testkit where nothing reruns it", () => {
    const random = createRandom(4);
    const method = carve({ name: "coin", select: () => [random.integer(8)] }, { target: meanTarget() });
    expect(() => checkSelector(method, { ...quietly, shape: "estimates" })).toThrow(/same data gave another result/);
  });
});

test("a rule that changes its input is not exact", () => {
  const sorting = ({ estimates: z }) => [z.sort().length - 1];
  expect(verdict(estimates, stated(sorting))).toEqual(["changedInput", "heuristic"]);
  expect(verdict(estimates, carve({ name: "sorts", select: sorting }, { target: meanTarget() }))).toEqual([
    "changedInput",
    "heuristic",
  ]);
  const scaling = traced("scales", (y, { x }) => {
    x.data[0] = 0;
    return y.cross(x).abs().top(1);
  });
  expect(verdict(data, searched(scaling))).toEqual(expect.arrayContaining(["changedInput", "heuristic"]));
});

describe("what a selector keeps", () => {
  const fixed = {
    event: "nothing",
    slices: (_, index) => [{ name: "a", index, observed: 0, law: { family: "normal", sd: 1 }, region: [[-9, 9]] }],
  };
  const keeping = (prepare) => {
    let kept: unknown;
    const select = (input) => {
      kept ??= prepare(input);
      return argmax(crossVector(kept.x, input.y.slice(0, kept.x.rows)));
    };
    return selective({ name: "keeps", select }, fixed);
  };
  const fold = { training: [...Array(30).keys()], heldOut: [30, 31] };
  const inSearch = (input) => {
    let part: unknown;
    const prepare = () => (part = splitDesign(prepareDesign(input), fold));
    crossValidate({ folds: [fold], count: 1, prepare, losses: () => [1] });
    return part;
  };

  test.each([prepareDesign, inSearch])("stays valid while other analyses run", (prepare) => {
    const method = keeping(prepare);
    for (let seed = 2; seed < 8; seed++) {
      expect(infer(data, method).effects[0].index).toBe(0);
      infer(problem(seed, 60, 12), lasso({ lambda: 0.1, sigma: 1 }));
    }
  });

  test("takes no more memory over 100,000 calls", { timeout: 120_000 }, () => {
    setFlagsFromString("--expose-gc");
    const used = () => {
      runInNewContext("gc")();
      const { heapUsed, external } = process.memoryUsage();
      return heapUsed + external;
    };
    const [small, context] = [problem(1, 8, 3), createContext()];
    let latest: unknown;
    const select = (input) => (latest = prepareDesign(input));
    const method = selective({ name: "keeps", select }, { event: "nothing", slices: () => [] });
    for (let call = 0; call < 2000; call++) method.run(small, context);
    const before = used();
    for (let call = 0; call < 100_000; call++) method.run(small, context);
    expect(latest.n).toBe(8);
    // A leak of each design's 24 entries alone would be 19 MB.
    expect(used() - before).toBeLessThan(8e6);
  });
});

describe("the rules for sigma", () => {
  const numbers = ({ effects, details }) => [
    [details.sigma, details.df],
    ...effects
      .toSorted((a, b) => a.index - b.index)
      .map((e) => [e.index, e.standardError, e.logPValue, e.adjustedEstimate, ...e.interval, e.naive.pValue]),
  ];

  test.each([
    ["fullT", 8],
    ["full", 8],
    ["scaledLasso", 60],
  ])("traced screening with %s is the built-in method", (sigma, columns) => {
    for (const input of [problem(1, 40, columns), problem(2, 25, columns)]) {
      const [own, builtIn] = [
        searched(screen, { sigma }),
        marginalScreening({ steps: 3, conditioning: "model", sigma }),
      ].map((method) => infer(input, method));
      expectClose(numbers(own), numbers(builtIn), { relative: 1e-8, absolute: 1e-8 });
      expect(own.guarantee.accuracy).toBe(builtIn.guarantee.accuracy);
    }
  });

  test("a stated event takes them too, with any null value", () => {
    const scores = (v) => data.x[0].map((_, j) => data.x.reduce((sum, row, i) => sum + row[j] * v[i], 0));
    const inequalities = (_, [best]) => ({ linear: (v) => scores(v).map((value, _, all) => all[best] - value) });
    const rule = traced("best", (y, { x }) => [y.cross(x).argmax()]);
    const at = (nullValue) => {
      const target = contrastTarget("", (input, chosen) =>
        [...leastSquaresTarget().contrasts(input, chosen)].map((c) => ({ ...c, nullValue })),
      );
      return infer(data, selective(rule, statedEvent({ target, sigma: "fullT", inequalities })));
    };
    expectClose(numbers(at(0)), numbers(infer(data, searched(rule, { sigma: "fullT" }))), { relative: 1e-8 });
    expect(at(0).guarantee.accuracy).toBe("exact");
    expectClose(at(at(0).effects[0].interval[1]).effects[0].pValue, 0.05, { relative: 1e-7 });
  });

  test("fullT is not exact for a rule that reads the residual, and refuses a contrast outside the columns", () => {
    const byF = traced("F test", (y, { x }) => {
      const [without, full] = [[], [0]].map((columns) => y.residual(x, { columns }).square().sum());
      return without.greaterThan(full.multiply(1.05)) ? [0] : [];
    });
    expect(verdict(data, searched(byF, { sigma: "fullT" }))).toEqual(["selectionReadsResidual", "asymptotic"]);
    const row = traced("row", (y) => [y.argmax()]);
    expectInputError(
      () => infer(data, searched(row, { target: meanTarget(), sigma: "fullT" })),
      /combinations of the columns/,
    );
  });
});

test.each([data.x, new Matrix(data.x)].map((x) => ({ x })))(
  "x has one set of accessors in a rule and in a target",
  ({ x }) => {
    const seen = [];
    const look = (matrix) =>
      seen.push([
        matrix.rows,
        matrix.columns,
        matrix.get(3, 2),
        matrix.row(3)[2],
        matrix.column(2)[3],
        matrix.data[83],
      ]);
    const rule = traced("first", (y, input) => (look(input.x) ? [y.argmax()] : []));
    let asGiven: unknown;
    const target = contrastTarget("", (input, chosen) => {
      look(input.x);
      asGiven ??= Array.isArray(x) ? input.x[3][2] : input.x.getColumn(2)[3];
      return meanTarget().contrasts(input, chosen);
    });
    const inequalities = (_, [best]) => ({ linear: (v) => v.map((value) => v[best] - value) });
    infer({ ...data, x }, selective(rule, statedEvent({ target, sigma: 1, inequalities })));
    infer({ ...data, x }, searched(rule, { target }));
    expect(asGiven).toBe(data.x[3][2]);
    expect(new Set(seen.map(String))).toEqual(new Set([String([40, 8, ...Array(4).fill(data.x[3][2])])]));
  },
);

test("traced fits on a design with twin and constant columns are those of plain least squares", () => {
  const x = data.x.map((row) => [row[0], 5, row[1], 2 * row[0], 1e6 * row[2]]);
  const models = [[0, 1, 2], [3, 4], [0, 3], [4, 2], []];
  const rss = (y) =>
    models.map((columns) => {
      const model = Float64Array.from([x.map(() => 1), ...columns.map((j) => x.map((row) => row[j]))].flat());
      return leastSquares({ rows: 40, columns: columns.length + 1, data: model }, y).residual.reduce(
        (sum, r) => sum + r * r,
        0,
      );
    });
  for (const total of [
    (r) => r.square().sum(),
    (r) => r.dot(r),
    (r) => r.multiply(r).sum(),
    (r) =>
      r
        .square()
        .pick([...Array(40).keys()])
        .sum(),
  ]) {
    const rule = traced("best model", (y, input) => [
      TracedVector.from(models.map((columns) => total(y.residual(input.x, { columns })))).argmin(),
    ]);
    const target = contrastTarget("", () => [{ name: "a", weights: data.x.map((row) => row[1]) }]);
    const plain = { ...rule, select: ({ y }) => [argmax(rss(y).map((value) => -value))] };
    expect(
      checkRegion({ selector: plain, conditioning: lineSearch(rule, { target, sigma: 1 }) }, { x, y: data.y }).edges,
    ).toBeGreaterThan(0);
  }
});
