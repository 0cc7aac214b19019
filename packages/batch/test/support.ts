import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { createRandom } from "@selinf/numerics";
import { gaussianDesign, linearResponse } from "@selinf/testkit";
import { afterAll, vi } from "vitest";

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

export const read = (path: string) => (existsSync(path) ? readFileSync(path, "utf8") : "");
/** The whole lines of a file that may not be there yet. */
export const lines = (path: string) => read(path).split("\n").slice(0, -1);
export const until = (condition) => vi.waitUntil(condition, { timeout: 90_000, interval: 20 });

/** Jobs that each take `ms`, and whose result is their first response. */
export function sleepers(count: number, ms: number, log?: string) {
  const batch = lassoBatch(count);
  return { ...batch, jobs: batch.jobs.map((job) => ({ ...job, method: "sleeps", options: { ms, log } })) };
}
