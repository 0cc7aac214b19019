import { createContext, infer, toMatrix } from "@selinf/core";
import { createRandom } from "@selinf/numerics";
import { inverse, Matrix } from "ml-matrix";
import { expect, test } from "vitest";
import { readFixture } from "../../../test/support/data.js";
import { expectClose, expectInputError } from "../../../test/support/expect.js";
import { estimateEffects, multipleTest, plugin } from "../src/index.js";
import { fitClusters } from "../src/outcomes/cluster-fit.js";
import { wildBootstrap } from "../src/outcomes/wild-bootstrap.js";
import { expectAnalyses, expectReference } from "./support.js";

const { cases } = readFixture(new URL("fixtures/multiple-test-cases.json", import.meta.url));

function drawsFrom(weights, { x, outcomes, effectColumns, clusters }) {
  const fit = fitClusters(toMatrix(x), toMatrix(outcomes), effectColumns, clusters, {
    column: String,
    outcome: String,
  });
  const signs = (first, draw) =>
    weights[draw].slice(first, first + 8).reduce((byte, weight, bit) => byte + (weight < 0 ? 2 ** bit : 0), 0);
  return wildBootstrap(fit, weights.length, signs);
}

test.each(cases.filter(({ input }) => input.x))("reference: $name", (reference) => {
  const { input, expected, tolerance } = reference;
  const raw = { x: input.x, outcomes: input.y, effectColumns: input.effectColumns };
  const { data } = estimateEffects(raw);
  const draws = drawsFrom(input.weights, raw);
  expectReference(data.estimates, expected.estimates, tolerance);
  expectReference(data.covariance.data, expected.covariance.flat(), tolerance);
  expectReference(
    draws.data.filter((_, i) => i % draws.rows === 0),
    expected.firstNullDraw,
    tolerance,
  );
  expectAnalyses(data, draws, reference);
});

const random = createRandom(1);
const clusters = Array.from({ length: 50 }, (_, i) => i % 11);
const x = clusters.map((g) => [1, Number(g % 3 === 1), Number(g % 3 === 2), random.normal()]);
const outcomes = x.map((row) => [3 * row[1] + random.normal(), random.normal()]);
const raw = { x, outcomes, effectColumns: [1, 2], clusters };

/** The textbook sandwich. */
function sandwich(y) {
  const design = new Matrix(x);
  const weights = inverse(design.transpose().mmul(design)).mmul(design.transpose());
  const coefficients = weights.mmul(Matrix.columnVector(y));
  const residual = Matrix.columnVector(y).sub(design.mmul(coefficients)).to1DArray();
  const effects = [1, 2].map((e) => {
    const shares = Array(11).fill(0);
    for (const [i, g] of clusters.entries()) shares[g] += weights.get(e, i) * residual[i];
    return { estimate: coefficients.get(e, 0), error: Math.hypot(...shares) };
  });
  return { residual, effects };
}

test("with clusters, the errors are the sandwich's and a draw equals a refit", () => {
  const weights = Array.from({ length: 11 }, () => Math.sign(random.normal()));
  const fits = [0, 1].map((o) => sandwich(outcomes.map((row) => row[o])));
  const refits = fits.flatMap(
    ({ residual }) => sandwich(residual.map((value, i) => weights[clusters[i]] * value)).effects,
  );
  expectClose(
    drawsFrom([weights], raw).data,
    refits.map(({ estimate, error }) => estimate / error),
    { relative: 1e-9 },
  );
  const { data } = estimateEffects(raw, { smallSample: true });
  const variances = fits.flatMap(({ effects }) => effects.map(({ error }) => error ** 2 * (11 / 10) * (99 / 92)));
  expectClose(
    data.covariance.data.filter((_, i) => i % 5 === 0),
    variances,
    { relative: 1e-9 },
  );
});

test("a file with a row per unit gives an asymptotic result", () => {
  const table = {
    a: outcomes.map((row) => row[0]),
    b: outcomes.map((row) => row[1]),
    age: x.map((row) => row[3]),
    site: clusters,
    arm: clusters.map((g) => ["control", "A", "B"][g % 3]),
    dose: clusters.map((g) => ["low", "high"][g % 2]),
  };
  const source = { numbers: (name) => Float64Array.from(table[name]), labels: (name) => table[name] };
  const prepare = (flags) =>
    plugin.methods[0].rawInput.prepare(source, flags, { rule: "romanoWolf", draws: 199 }, createContext());
  const { data, options } = prepare({ outcomes: ["a", "b"], treatment: "arm", cluster: "site", covariates: ["age"] });
  expect(data.names).toEqual(["a: A", "a: B", "b: A", "b: B"]);
  expectClose(
    data.estimates.slice(0, 2),
    sandwich(table.a).effects.map(({ estimate }) => estimate),
    { relative: 1e-10 },
  );
  expect(options.nullDraws).toMatchObject({ rows: 199, columns: 4 });
  const { guarantee, warnings, effects } = infer(data, multipleTest(options));
  expect([guarantee.accuracy, warnings[0].code, effects[0].name]).toEqual(["asymptotic", "fewClusters", "a: A"]);
  expectInputError(() => prepare({ outcomes: ["a"] }), /`treatment`/);
  expectInputError(() => prepare({ outcomes: ["a"], treatment: "dose" }), /`control`.*high, low/);
});

test.each([
  [{ x: x.map((row) => [...row, row[1]]) }, /"x4" is a combination/],
  [{ outcomes: x.map(() => [2]) }, /"y0" has no standard error/],
  [{ clusters: clusters.map(() => 1) }, /single cluster/],
  [{ clusters: [1, 2] }, /`clusters` has length 2/],
  [{ effectColumns: [] }, /`effectColumns`/],
])("refuses bad outcomes %#", (fields, message) =>
  expectInputError(() => estimateEffects({ ...raw, ...fields }), message),
);
