import { hostname } from "node:os";
import { resolve } from "node:path";
import type { Warning } from "@selinf/core";
import type { Engine } from "./engine.js";
import { execute } from "./execute.js";
import type { Batch, Outcome } from "./job.js";
import { OutputFile } from "./output-file.js";
import { lineOf, outcomeOf } from "./output-line.js";
import { type Finished, planOf } from "./plan.js";
import { mixedVersions } from "./versions.js";

/** How to follow a batch. */
export interface BatchOptions {
  /** Called with the share of the jobs done, from 0 to 1. Throwing from it stops the run. Default: none. */
  onProgress?: (fraction: number) => void;
  /** Stops the run, which clears up and then rejects with the signal's reason. Default: none. */
  signal?: AbortSignal;
}

/** How to run a batch into a file. */
export interface FileOptions extends BatchOptions {
  /** Runs again the jobs that the file holds with an error, and replaces their lines. Default: false. */
  retryFailed?: boolean;
}

/** What an output file holds when its batch has ended. */
export interface BatchSummary {
  /** All jobs. */
  jobs: number;
  /** Those that an earlier run had finished. */
  resumed: number;
  /** Those that have an error in place of a result. */
  failed: number;
  /** Present if different versions of a plugin made the results, with the code `"mixedVersions"`. */
  warnings?: Warning[];
}

/**
 * Runs a batch and returns the outcomes in the order of its jobs. They do not depend on the engine or on the number
 * of workers. A job that fails is recorded with its error, and the others go on.
 *
 * @example
 * ```ts
 * const jobs = responses.map((y, i) => ({ id: `gene${i}`, method: "lasso", data: { y } }));
 * const outcomes = await runBatch({ shared: { x }, jobs }, threads({ plugins: ["@selinf/polyhedral"] }));
 * ```
 */
export async function runBatch(
  batch: Batch,
  engine: Engine,
  { onProgress, signal }: BatchOptions = {},
): Promise<Outcome[]> {
  const plan = planOf(batch);
  const jobs = [...plan.jobs.values()];
  const outcomes = new Map<string, Outcome>();
  const record = (finished: Finished): void => {
    outcomes.set(finished.id, outcomeOf(lineOf(finished), outcomes.size + 1));
    onProgress?.(outcomes.size / jobs.length);
  };
  await execute(plan, engine, { jobs, record, signal });
  return jobs.map(({ id }) => outcomes.get(id) as Outcome);
}

/**
 * Runs a batch into a JSON Lines file, one line per job. If the file exists, the run resumes: jobs that it holds are
 * skipped, and a half-written last line is redone. A file from other options or data is refused, and left unchanged.
 * A job that ends before its turn waits in a journal, which is the path with `.journal` added.
 *
 * @example
 * ```ts
 * const { failed } = await runBatchToFile(batch, threads({ plugins: ["@selinf/polyhedral"] }), "results.jsonl");
 * ```
 */
export async function runBatchToFile(
  batch: Batch,
  engine: Engine,
  path: string,
  { onProgress, signal, retryFailed = false }: FileOptions = {},
): Promise<BatchSummary> {
  const plan = planOf(batch);
  const output = new OutputFile(path, plan);
  const { done } = output;
  try {
    await output.resume(retryFailed);
    const resumed = done.size;
    const jobs = [...plan.jobs.values()].filter(({ id }) => !done.has(id));
    const record = (finished: Finished): void => {
      output.add(finished);
      onProgress?.(done.size / plan.jobs.size);
    };
    await execute(plan, engine, { jobs, record, signal, destination: `${hostname()} ${resolve(path)}` });
    output.finish();
    const results = [...done.values()].filter(({ failed }) => !failed);
    const warnings = mixedVersions(results.map(({ plugin }) => plugin));
    return { jobs: done.size, resumed, failed: done.size - results.length, ...(warnings.length > 0 && { warnings }) };
  } finally {
    output.close();
  }
}
