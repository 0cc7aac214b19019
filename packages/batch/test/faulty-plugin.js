import { appendFileSync, existsSync } from "node:fs";
import { remember } from "@selinf/core";

const guarantee = { accuracy: "heuristic", scope: "none", given: "", assumptions: [] };
const method = (id, work, options = {}) => ({
  id,
  summary: id,
  data: "regression",
  options,
  create: (given) => ({
    name: id,
    run: (data, { alpha, alternative }) => {
      const details = work(data, given) ?? {};
      return { method: id, alpha, alternative, target: "", guarantee, effects: [], warnings: [], details };
    },
  }),
});
const log = { type: "text", description: "A file that gets a line for each piece of work" };

export const plugin = {
  name: "faulty",
  methods: [
    method("throws", () => {
      throw new TypeError("a bug");
    }),
    method("exits", () => process.exit(3)),
    method("prepares", ({ x }, options) => remember(x, "log", () => appendFileSync(options.log, "prepared\n")), {
      log,
    }),
    method(
      "needs",
      (_, { file, waits }) => {
        while (waits && !existsSync(file)) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
        if (!existsSync(file)) throw new Error("the file is missing");
      },
      { file: { type: "text", description: "What it needs" }, waits: { type: "boolean", description: "Waits for it" } },
    ),
    method(
      "sleeps",
      ({ y }, options) => {
        if (options.log) appendFileSync(options.log, `${process.pid}\n`);
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, options.ms);
        return { first: y[0] };
      },
      { log, ms: { type: "number", description: "How long" } },
    ),
  ],
};
