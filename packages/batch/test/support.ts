import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { createRandom } from "@selinf/numerics";
import { gaussianDesign, linearResponse } from "@selinf/testkit";
import { afterAll } from "vitest";

export const faultyPlugin = fileURLToPath(new URL("faulty-plugin.js", import.meta.url));
export const plugins = ["@selinf/polyhedral", faultyPlugin];

export function lassoBatch(count: number, options = {}) {
  const random = createRandom(4);
  const x = gaussianDesign(random, { rows: 50, columns: 12, correlation: 0.3 });
  const jobs = Array.from({ length: count }, (_, i) => ({
    id: `gene${i}`,
    method: "lasso",
    options,
    data: { y: linearResponse(random, x, [1, -0.6]).y },
    seed: 1 + (i % 3),
  }));
  return { shared: { x }, jobs };
}

/** Gives fresh paths in a folder that is removed after the file's tests. */
export function scratchPaths() {
  const folder = mkdtempSync(join(tmpdir(), "selinf-batch-"));
  afterAll(() => rmSync(folder, { recursive: true }));
  let count = 0;
  return () => join(folder, String(count++));
}
