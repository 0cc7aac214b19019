import { expect, it } from "vitest";
import { digestOf, encode } from "../src/encoding.js";
import runTask from "../src/thread.js";
import { lassoBatch } from "./support.js";

it("gives each job its own batch's design when a thread serves batches in turns", async () => {
  const { shared, jobs } = lassoBatch(1, { lambda: 0.2, sigma: 1 });
  const run = (common, own) => {
    const text = encode(common);
    const job = encode({ ...jobs[0], data: { ...jobs[0].data, ...own } });
    return runTask({
      job,
      plugins: ["@selinf/polyhedral"],
      digest: digestOf(text),
      shared: new TextEncoder().encode(text),
    });
  };
  const designs = [shared, { x: shared.x.toReversed() }, shared];
  const [together, alone] = [[], []];
  for (const design of designs) together.push(await run(design, {}));
  for (const design of designs) alone.push(await run({}, design));
  expect(new Set(alone).size).toBe(2);
  expect(together).toEqual(alone);
});
