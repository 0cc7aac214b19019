import {
  chain,
  contrastTarget,
  createContext,
  infer,
  leastSquaresTarget,
  lineSearch,
  meanTarget,
  selective,
  statedEvent,
  TracedVector,
  traced,
} from "@selinf/core";
import { checkCalibration, checkMethod, checkRegion, linearResponse } from "@selinf/testkit";
import { Matrix } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { readFixture } from "../../../test/support/data.js";
import { expectInputError } from "../../../test/support/expect.js";
import { centre, coefficientWeights, expectEffects, problem } from "./support.js";

const screening = (count) => traced("screening", (y, { x }) => y.cross(x, { standardize: true }).abs().top(count));
const methodOf = (selector, target = leastSquaresTarget(), sigma = 1) =>
  selective(selector, lineSearch(selector, { target, sigma }));

describe("top-k screening", () => {
  it.each([1, 2, 3, 4])("matches its closed form to 1e-9 (seed %i)", (seed) => {
    const data = problem(seed, 30, 40);
    const unit = centre(data.x)
      .transpose()
      .to2DArray()
      .map((column) => column.map((value) => value / Math.hypot(...column)));
    const scores = (v) => unit.map((column) => column.reduce((sum, value, i) => sum + value * v[i], 0));
    // For each kept column and either sign, its signed score beats plus and minus every dropped one.
    const closedForm = statedEvent({
      target: leastSquaresTarget(),
      sigma: 1,
      inequalities: (_, kept) =>
        kept.map((i) => ({
          anyOf: [1, -1].map((sign) => ({
            linear(v) {
              const all = scores(v);
              return all.flatMap((score, j) =>
                kept.includes(j) ? [] : [sign * all[i] - score, sign * all[i] + score],
              );
            },
          })),
        })),
    });
    const expected = infer(data, selective(screening(4), closedForm)).effects;
    expectEffects(infer(data, methodOf(screening(4))).effects, expected, { relative: 1e-9, absolute: 1e-12 });
  });

  it("gives the same numbers through a full sort", () => {
    const data = problem(5, 25, 8);
    const sorting = traced("sorting", (y, { x }) =>
      y.cross(x, { standardize: true }).square().argsort({ descending: true }).slice(0, 3).sort(),
    );
    const [sorted, top] = [sorting, screening(3)].map((selector) => infer(data, methodOf(selector)).effects);
    for (const [i, { interval, logPValue }] of sorted.entries()) {
      expect(interval[0]).toBeCloseTo(top[i].interval[0], 8);
      expect(logPValue).toBeCloseTo(top[i].logPValue, 8);
    }
  });

  it.each([1e-9, 1e9])("does not depend on the units (times %d)", (factor) => {
    const { x, y } = problem(6, 30, 20);
    const plain = infer({ x, y }, methodOf(screening(3))).effects;
    const scaled = infer(
      { x, y: y.map((value) => value * factor) },
      methodOf(screening(3), leastSquaresTarget(), factor),
    );
    for (const [i, effect] of scaled.effects.entries()) {
      expect(effect.logPValue).toBeCloseTo(plain[i].logPValue, 8);
      expect(effect.interval[1] / factor).toBeCloseTo(plain[i].interval[1], 8);
    }
  });

  it("passes the conformance suite", () => {
    expect(checkMethod(methodOf(screening(3)), problem(7, 30, 12)).guarantee.accuracy).toBe("exact");
  });
});

/** Forward stepwise, returning what the reference analysis conditions on. */
function forward(design: Matrix, { steps, conditioning, aic, intercept }, sigma) {
  const cache = new Map();
  const inverseLengths = (active) => {
    if (!cache.has(String(active))) {
      const fit =
        active.length > 0
          ? design.subMatrixColumn(active).mmul(new Matrix(coefficientWeights(design, active)).mmul(design))
          : 0;
      const left = design.clone().sub(fit).transpose().to2DArray();
      cache.set(
        String(active),
        left.map((column, j) => (active.includes(j) ? 0 : 1 / Math.hypot(...column))),
      );
    }
    return cache.get(String(active));
  };
  return traced("forward", (y, { x }) => {
    const [order, signs, gains] = [[], [], []];
    while (order.length < steps) {
      const scores = y.residual(x, { columns: order, intercept }).cross(x).multiply(inverseLengths(order));
      const free = [...Array(x.columns).keys()].filter((j) => !order.includes(j));
      const best = free[scores.pick(free).abs().argmax()];
      order.push(best);
      if (conditioning === "signs") signs.push(scores.at(best).sign());
      if (aic)
        gains.push(
          scores
            .at(best)
            .abs()
            .greaterThan(sigma * Math.sqrt(aic.penalty)),
        );
      if (aic && gains.length >= aic.rises && !gains.slice(-aic.rises).includes(true)) {
        return { selected: order.slice(0, -aic.rises), order, signs, gains };
      }
    }
    return { selected: conditioning === "model" ? order.sort((a, b) => a - b) : order, signs, gains };
  });
}

describe.each(readFixture(new URL("fixtures/path-cases.json", import.meta.url)))("reference: $name", (reference) => {
  const { x, y, analyses, tolerance } = reference;
  it.each(analyses)("$options.method, $options.mode, $options.conditioning", ({ options, sigma, variables }) => {
    const { method, mode, steps, conditioning, intercept, alpha } = options;
    const run = (selector) =>
      infer({ x, y }, methodOf(selector, leastSquaresTarget({ intercept }), sigma), { alpha }).effects;
    const withSigns = traced("screening", (response, data) => {
      const scores = response.cross(data.x, { standardize: true });
      const selected = scores.abs().top(steps);
      return { selected, signs: selected.map((j) => scores.at(j).sign()) };
    });
    const upTo = (count) => run(forward(centre(x, intercept), { ...options, steps: count }, sigma));
    let effects = [];
    if (method === "screening") effects = run(conditioning === "signs" ? withSigns : screening(steps));
    else effects = mode === "final" ? upTo(steps) : variables.map((_, step) => upTo(step + 1)[step]);
    const byIndex = (list) => [...list].sort((a, b) => a.index - b.index);
    expectEffects(byIndex(effects), byIndex(variables), tolerance);
  });
});

describe("a rule of one's own: drop rows with large residuals, then screen", () => {
  const trimmed = traced("trim, then screen", (y, { x }) => {
    const rows = y
      .residual(x)
      .abs()
      .lessThan(1.6)
      .flatMap((kept, i) => (kept ? [i] : []));
    if (rows.length < 3) return { rows, selected: [] };
    const kept = { rows: rows.length, columns: x.columns, data: x.data.filter((_, at) => rows.includes(at % x.rows)) };
    return { rows, selected: y.pick(rows).cross(kept, { standardize: true }).abs().top(1) };
  });
  const { x } = problem(11, 24, 6);
  const simulation = { simulate: (random) => ({ x, y: linearResponse(random, x, []).y }), truth: () => 0, runs: 250 };

  it("passes checkRegion", () => {
    const data = problem(11, 24, 6);
    data.y[3] += 4;
    expect(trimmed.select(data, createContext()).rows).not.toContain(3);
    expect(checkRegion(methodOf(trimmed), data).edges).toBeGreaterThan(0);
  });

  it("is calibrated, where naive inference is not", () => {
    const { naiveCoverage } = checkCalibration({ ...simulation, method: methodOf(trimmed) });
    expect(naiveCoverage.value).toBeLessThan(0.7);
    const naive = selective(trimmed, statedEvent({ target: leastSquaresTarget(), sigma: 1, inequalities: () => [] }));
    expect(() => checkCalibration({ ...simulation, method: naive })).toThrow(/cover/);
  });
});

describe("every operation gives a true region", () => {
  const softThreshold = (entry, level) => entry.subtract(level).max(0).add(entry.add(level).min(0));
  const rules = {
    "a fixed number of thresholded gradient steps": (y, { x }) => {
      let beta = y.cross(x).multiply(0);
      for (let step = 0; step < 3; step++) {
        const gradient = y.subtract(beta.combine(x)).cross(x);
        beta = beta.add(gradient.divide(40)).map((entry) => softThreshold(entry, 0.2));
      }
      return beta
        .abs()
        .greaterThan(0)
        .flatMap((active, j) => (active ? [j] : []));
    },
    "the best pair by residual sum of squares": (y, { x }) => {
      const pairs = [
        [0, 1],
        [0, 2],
        [1, 2],
        [1, 3],
        [2, 4],
      ];
      return pairs[TracedVector.from(pairs.map((columns) => y.residual(x, { columns }).square().sum())).argmin()];
    },
    "a coefficient above the median, in squares": (y, { x }) => {
      const sizes = y.coefficients(x).square();
      return sizes.greaterThan(sizes.sort().at(2)).flatMap((large, j) => (large ? [j] : []));
    },
    "a share of the centred sum of squares": (y, { x }) => {
      const centred = y.subtract(y.mean());
      const shares = y.cross(x, { standardize: true }).square();
      const large = shares.negate().lessThan(centred.dot(centred).multiply(-0.1));
      return large.flatMap((kept, j) => (kept || j === shares.argmax() ? [j] : []));
    },
    "within half of the largest": (y, { x }) => {
      const sizes = y.cross(x).abs();
      return sizes
        .subtract(sizes.min())
        .greaterThan(sizes.max().divide(2))
        .flatMap((kept, j) => (kept ? [j] : []));
    },
  };
  it.each(Object.entries(rules))("%s", (name, rule) => {
    for (const seed of [1, 2])
      expect(checkRegion(methodOf(traced(name, rule)), problem(seed, 20, 5)).edges).toBeGreaterThan(0);
  });

  it("for correlated estimates and any contrast", () => {
    const podium = traced("podium", (z) => z.argsort({ descending: true }).slice(0, 2));
    const gap = contrastTarget("The gap between the best two.", ({ estimates }, [first, second]) => [
      { name: "gap", weights: estimates.map((_, i) => Number(i === first) - Number(i === second)), nullValue: 0.1 },
    ]);
    const covariance = [0, 1, 2, 3].map((i) => [0, 1, 2, 3].map((j) => 0.6 ** Math.abs(i - j) * (1 + i) * (1 + j)));
    const data = { estimates: [0.4, 2.5, 1.1, -2], covariance };
    for (const target of [gap, meanTarget()]) {
      const method = selective(podium, lineSearch(podium, { target }));
      expect(checkRegion(method, data).edges).toBeGreaterThan(0);
      checkMethod(method, data);
    }
  });

  it("for a rule that draws from the context's random numbers", () => {
    const noisy = traced("noisy", (y, { x }, { random }) =>
      y
        .cross(x)
        .add(random.fillNormal(new Float64Array(x.columns)).map((value) => 5 * value))
        .abs()
        .top(2),
    );
    expect(checkRegion(methodOf(noisy), problem(3, 20, 6), { seed: 9 }).edges).toBeGreaterThan(0);
  });

  it("for a chain, which conditions on the final set alone", () => {
    const strongest = traced("strongest", (y, { x }) => y.coefficients(x).abs().top(2));
    const data = problem(4, 25, 30);
    const chained = chain(screening(6), strongest);
    const survivors = screening(6).select(data, createContext());
    const kept = strongest.select({ x: data.x.map((row) => survivors.map((j) => row[j])), y: data.y }, createContext());
    expect(chained.select(data, createContext())).toEqual(kept.map((j) => survivors[j]));
    expect(checkRegion(methodOf(chained), data).edges).toBeGreaterThan(0);
  });
});

describe("what cannot be traced is an error that names it", () => {
  it.each([
    [(y) => y.square().square(), /`square` would give a polynomial of degree 4/],
    [(y) => y.square().multiply(y), /`multiply` would give a polynomial of degree 3/],
    [(y) => y.square().dot(y), /`dot` would give/],
    [(y) => y.divide(y.sum()), /`divide` by a traced value/],
    [(y) => y.sum().sqrt(), /`sqrt`/],
    [(y) => y.at(0) > 1, /plain number/],
    [(y) => Math.exp(y.at(0)), /plain number/],
    [(y) => Float64Array.from(y), /plain number/],
    [(y) => y[2] > 0, /Use at\(2\)/],
    [(_, data) => data.y[0] > 0, /Use at\(0\)/],
    [(y) => ({ selected: [0], best: y.max() }), /cannot be part of the selection/],
    [(y) => y.add([1, 2]), /`add` was given lengths 10 and 2/],
    [(y) => y.top(11), /`top` cannot take 11 of 10/],
    [() => [7], /indices from 0 to 2/],
  ])("%s", (rule, message) => {
    expectInputError(() => infer(problem(1, 10, 3), methodOf(traced("rule", rule))), message);
  });
});
