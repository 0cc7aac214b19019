import type { Engine } from "./engine.js";
import type { Batch, Outcome } from "./job.js";
import { openOutput } from "./output-file.js";
import { lineOf, outcomeOf } from "./output-line.js";
import { execute, planOf } from "./plan.js";
import { isErrorReply } from "./reply.js";

/** How to follow a batch. */
export interface BatchOptions {
  /** Called with the share of the jobs done, from 0 to 1. Throwing from it stops the run. Default: none. */
  onProgress?: (fraction: number) => void;
}

/** What an output file holds when its batch has ended. */
export interface BatchSummary {
  /** All jobs. */
  jobs: number;
  /** Those that an earlier run had finished. */
  resumed: number;
  /** Those that have an error in place of a result. */
  failed: number;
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
export async function runBatch(batch: Batch, engine: Engine, { onProgress }: BatchOptions = {}): Promise<Outcome[]> {
  const plan = planOf(batch);
  const outcomes: Outcome[] = [];
  await execute(plan, [...plan.jobs.values()], engine, (finished): void => {
    outcomes.push(outcomeOf(lineOf(finished), outcomes.length + 1));
    onProgress?.(outcomes.length / plan.jobs.size);
  });
  return outcomes;
}

/**
 * Runs a batch into a JSON Lines file, one line per job. If the file exists, the run resumes: jobs that it holds are
 * skipped, and a half-written last line is redone. A file from other options or data is refused, and left unchanged.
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
  { onProgress }: BatchOptions = {},
): Promise<BatchSummary> {
  const plan = planOf(batch);
  const output = await openOutput(path, plan);
  const { done } = output;
  const resumed = done.size;
  try {
    const remaining = [...plan.jobs.values()].filter(({ id }) => !done.has(id));
    await execute(plan, remaining, engine, (finished): void => {
      output.append(lineOf(finished));
      done.set(finished.id, isErrorReply(finished.reply));
      onProgress?.(done.size / plan.jobs.size);
    });
  } finally {
    output.close();
  }
  return { jobs: done.size, resumed, failed: [...done.values()].filter(Boolean).length };
}
