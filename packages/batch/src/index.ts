/**
 * Runs many analyses, on threads or on a Redis queue, with the same results from either.
 *
 * @packageDocumentation
 */
export type { Engine } from "./engine.js";
export type { Batch, Job, JobError, Outcome } from "./job.js";
export { readBatchOutput } from "./output-line.js";
export type { ThreadOptions } from "./pool.js";
export type { QueueOptions } from "./queue/connect.js";
export { queue, type SenderOptions } from "./queue/queue.js";
export { type RunningWorker, startWorker, type WorkerOptions } from "./queue/start-worker.js";
export { type BatchOptions, type BatchSummary, type FileOptions, runBatch, runBatchToFile } from "./run-batch.js";
export { threads } from "./threads.js";
