// Former names give the results of the present ones, and an option that does nothing says so.
import { methodFlags, parseSection } from "@selinf/common";
import { createMethod, infer, selective } from "@selinf/core";
import { createRandom } from "@selinf/numerics";
import { groupStepwiseConditioning, groupStepwiseSelector } from "@selinf/quadratic";
import { gaussianDesign, linearResponse } from "@selinf/testkit";
import { describe, expect, it, vi } from "vitest";
import { parseArguments } from "../apps/cli/src/arguments.js";
import { fieldsOf } from "../apps/demo/src/worker/fields.js";
import { findPlugins } from "./support/declarations.js";

const declarations = Object.fromEntries(
  (await findPlugins()).flatMap(({ methods }) => methods.map((declaration) => [declaration.id, declaration])),
);
const random = createRandom(3);
const x = gaussianDesign(random, { rows: 40, columns: 10, correlation: 0.3 });
const regression = { x, y: linearResponse(random, x, [1.5, 0, -1, 0, 0.5]).y };
const normals = (count: number) => Array.from(random.fillNormal(new Float64Array(count)));
const estimates = { estimates: normals(30).map((z, j) => z + (j < 6 ? 5 : 0)) };
const nullDraws = Array.from({ length: 50 }, () => normals(30));
const DATA = {
  tune: { values: normals(80).map((z, i) => z + (i < 40 ? 0 : 4)) },
  "randomization-test": { outcome: normals(8), arm: [0, 1, 0, 1, 0, 1, 0, 1], stage: new Array(8).fill(1) },
};
const design = { formatVersion: 1, stages: [{ mechanism: { type: "complete" } }] };
const run = (id, options, data = DATA[id] ?? regression) => infer(data, createMethod(declarations[id], options));
const nest = (path: string, value, rest = {}) => {
  const [key, inner] = path.split(".");
  return { ...rest, [key]: inner ? { ...rest[key], [inner]: value } : value };
};

describe.each([
  ["doubly-debiased", "lambdaNodewise", "nodewise.lambda", 0.2, { lambda: 0.2 }],
  ["variational-intervals", "nodewiseLambda", "nodewise.lambda", 0.2, { lambda: 0.2, target: "true" }],
  ["partial-penalized-test", "lambdaLasso", "initial.lambda", 0.4, { tested: [0] }],
  ["forward-stepwise", "rises", "stopAfter", 5, { sizePenalty: "aic", sigma: 1 }],
  ["least-angle", "rises", "stopAfter", 5, { sizePenalty: "aic", sigma: 1 }],
  ["false-negative-control", "nullZ", "nullDraws", nullDraws, {}, estimates],
])("%s: %s is now %s", (id, former, path, value, rest, data) => {
  const flags = methodFlags(declarations[id]);
  const flag = former.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

  it("gives the same result under either name", () => {
    const result = run(id, nest(path, value, rest), data);
    expect(run(id, { ...rest, [former]: value }, data)).toEqual(result);
    expect(run(id, rest, data)).not.toEqual(result);
  });

  it("refuses both names together", () => {
    expect(() => run(id, nest(path, value, { ...rest, [former]: value }), data)).toThrow(/is the former name of/);
  });

  it("keeps the former flag", async () => {
    const { texts } = parseArguments({ name: id, description: "" }, flags, [`--${flag}`, "3"]);
    const readFile = async () => new TextEncoder().encode("1,2\n3,4\n");
    const given = Array.isArray(value)
      ? [
          [1, 2],
          [3, 4],
        ]
      : 3;
    expect([{ [former]: given }, nest(path, given)]).toContainEqual(
      await parseSection(flags, "options", texts, { readFile }),
    );
  });

  it("offers only the present name in help, forms and advice", () => {
    const write = vi.spyOn(process.stdout, "write").mockImplementation(() => true);
    expect(() => parseArguments({ name: id, description: "" }, flags, ["--help"])).toThrow();
    const help = write.mock.calls.join("");
    write.mockRestore();
    const present = flags.find((candidate) => candidate.path.join(".") === path).name;
    const fields = fieldsOf(flags).map(({ name }) => name);
    for (const name of new Set([flag, present])) {
      expect(help.includes(`--${name} `)).toBe(name === present);
      expect(fields.includes(name)).toBe(name === present);
    }
    expect(() => run(id, { qqqqqqqq: 1 }, data)).toThrow(new RegExp(`The options are (?!.*\`${former}\`)`));
  });
});

const unused = ({ warnings }) => warnings.filter(({ code }) => code === "unusedOption");
const basis = { orthonormalize: true, sigma: 1 };
const exact = { design, sampler: "enumeration", gridPoints: 5 };
const drawn = { design, draws: 50, gridPoints: 5 };
const fixed = { tested: [0], lambda: 0.2 };

// Each row: the method, the option and its value, other options that idle it, and others that give it work.
it.each(
  [
    ["debiased-lasso", "draws", 50, {}, { joint: true }],
    ["moce", "eta", 0.5, { expanded: [1] }, {}],
    ["projection-direction", "c0", 5, { strong: [0] }, {}],
    ["projection-direction", "tau", 5, { strong: [0] }, {}],
    ["projection-direction", "c1", 2, { estimator: "mbrp" }, {}],
    ["projection-direction", "draws", 5, {}, { c2Grid: [1, 2] }],
    ["orthogonal-transform", "models.maxSize", 2, { modelSet: false }, {}],
    ["orthogonal-transform", "models.selectionLevel", 0.2, { modelSet: false }, {}],
    [
      "orthogonal-transform",
      "models.encompassing",
      [0, 2],
      { modelSet: false },
      { modelSet: false, sigma: "encompassing" },
    ],
    ["orthogonal-transform", "models.rows", [...x.keys()].slice(20), { modelSet: false }, {}],
    ["orthogonal-transform", "models.repeats", 3, { models: { encompassing: [0, 2] } }, {}],
    ["orthogonal-transform", "leakageMax", false, { biasBound: 1 }, {}],
    ["false-negative-control", "draws", 20, { signals: 3 }, {}],
    ["false-negative-control", "draws", 20, { nullDraws }, {}, estimates],
    ["false-negative-control", "refit", true, { bound: 0.1 }, { draws: 20 }],
    ["false-negative-control", "roundUp", true, { signals: 3 }, { signals: 2.5 }],
    ["false-negative-control", "intercept", false, {}, undefined, estimates],
    ["false-negative-control", "standardize", false, {}, undefined, estimates],
    ["partial-penalized-test", "criterion", "unit", fixed, { tested: [0] }],
    ["partial-penalized-test", "maxSupport", 0, fixed, { tested: [0] }],
    ["variational-intervals", "draws", 50, { lambda: 0.2 }, { lambda: 0.2, epsilon: 0.2 }],
    ["variational-intervals", "draws", 50, { lambda: 0.2, epsilon: 0.2, limits: "simultaneous" }],
    ["group-stepwise", "keepTrailing", true, { maxSteps: 3 }, {}],
    ["group-stepwise", "keepTrailing", true, { mode: "sequential" }],
    ["group-forward", "standardize", false, basis, { sigma: 1 }],
    ["randomization-test", "window", 2, exact, { ...drawn, sampler: "mcmc" }],
    ["randomization-test", "thin", 2, { ...drawn, sampler: "rejection" }, { ...drawn, sampler: "mcmc" }],
    ["randomization-test", "draws", 20, exact, { ...drawn, sampler: "rejection" }],
    ["randomization-test", "maxProposals", 20, exact, { ...drawn, sampler: "rejection" }],
    ["randomization-test", "maxProposals", 20, { ...drawn, sampler: "mcmc" }],
    ["randomization-test", "maxAssignments", 2, { ...drawn, sampler: "rejection" }, drawn],
    [
      "tune",
      "window",
      10,
      { statistic: "neighbour", draws: 99 },
      { statistic: "neighbour", draws: 99, detector: "mosum" },
    ],
    ["tune", "detection.sigma", 9, { window: 10, draws: 99, detection: { threshold: 4 } }, { window: 10, draws: 99 }],
  ].map(([id, path, value, idle, working, data]) => ({ id, path, value, idle, working, data })),
)("$id warns where $path does nothing", ({ id, path, value, idle, working, data }) => {
  const [without, withIt] = [run(id, idle, data), run(id, nest(path, value, idle), data)];
  expect(unused(without)).toEqual([]);
  expect(unused(withIt).map(({ message }) => message.split(",")[0])).toEqual([`\`${path}\` has no effect`]);
  // The warning must be true: nothing else changes, beyond rounding.
  const rounded = (result) =>
    JSON.stringify(result, (_, entry) =>
      typeof entry === "number" ? entry.toFixed(5).replace(/^-(?=[0.]+$)/, "") : entry,
    );
  expect(rounded({ ...withIt, warnings: withIt.warnings.slice(0, -1) })).toBe(rounded(without));
  if (working) expect(unused(run(id, nest(path, value, working), data))).toEqual([]);
});

it("warns from halves that are joined by hand", () => {
  const method = selective(groupStepwiseSelector({ maxSteps: 2, keepTrailing: true }), groupStepwiseConditioning());
  expect(unused(infer(regression, method))).toHaveLength(1);
});
