import { infer } from "@selinf/core";
import { createRandom, normalCdf } from "@selinf/numerics";
import { expect, test } from "vitest";
import { expectClose, expectInputError } from "../../../test/support/expect.js";
import { multipleTest } from "../src/index.js";
import { rankRule } from "../src/rank-rule.js";

// The level of each of four ranks at 0.12, from the rules' definitions.
test.each([
  ["unadjusted", [0.12, 0.12, 0.12, 0.12]],
  ["bonferroni", [0.03, 0.03, 0.03, 0.03]],
  ["sidak", [4, 4, 4, 4].map((tests) => 1 - 0.88 ** (1 / tests))],
  ["holm", [0.03, 0.04, 0.06, 0.12]],
  ["hochberg", [0.03, 0.04, 0.06, 0.12]],
  ["sidakHolm", [4, 3, 2, 1].map((tests) => 1 - 0.88 ** (1 / tests))],
  ["lehmannRomano", [0.03, 0.06, 0.08, 0.12]],
  ["benjaminiHochberg", [0.03, 0.06, 0.09, 0.12]],
  ["benjaminiYekutieli", [0.0144, 0.0288, 0.0432, 0.0576]],
])("%s tests each rank at its level", (rule, levels) => {
  for (const sides of [1, 2]) {
    const { thresholds } = rankRule(rule, 4, 0.12, sides === 2, 0.5);
    const tails = thresholds.map((z) => sides * normalCdf(-z));
    expectClose(tails, levels, { relative: 1e-12 });
  }
});

const romanoWolf = (estimates, nullDraws, selectionLevel) =>
  infer({ estimates, standardErrors: [1, 1, 1] }, multipleTest({ rule: "romanoWolf", nullDraws, selectionLevel }));

function correlatedRows(count) {
  const random = createRandom(count);
  return Array.from({ length: count }, () => {
    const common = random.normal();
    return [0, 1, 2].map(() => 0.6 * common + 0.8 * random.normal());
  });
}

// Under exchangeability each of the B + 1 rows is as likely to be the data, so the level is a count over them.
test.each([
  [19, 0.05, 1],
  [20, 0.05, 1],
  [38, 0.05, 1],
  [39, 0.05, 2],
  [24, 0.3, 7],
  [49, 0.58, 29],
])("Romano-Wolf with %d draws at %d rejects for %d of the B + 1 rows", (draws, level, count) => {
  const rows = correlatedRows(draws + 1);
  const rejecting = rows.filter((row, i) => romanoWolf(row, rows.toSpliced(i, 1), level).effects.length > 0);
  expect(rejecting).toHaveLength(count);
});

test("Romano-Wolf refuses draws too few to reject, and says how many it needs", () => {
  expectInputError(() => romanoWolf([9, 0, 0], correlatedRows(18), 0.05), /only 18 draws.*at least 19\b/);
  expectInputError(() => romanoWolf([9, 0, 0], correlatedRows(32), 0.03), /only 32 draws.*at least 33\b/);
});
