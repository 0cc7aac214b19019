import { BoundedCache } from "@selinf/core";
import { type LoadedPlugin, loadPlugin } from "./load-plugin.js";
import { prepareShared, runJob } from "./run-job.js";

/** What the pool hands to a thread. With no job it asks whether the plugins load. */
export interface Task {
  job?: string;
  /** The pool's own modules, never a job's. */
  plugins: string[];
  digest: string;
  /** The encoded shared data, in memory that all threads see, so passing it copies nothing. */
  shared: Uint8Array;
}

/** A worker may serve several batches in turns; beyond this many it prepares a design again. */
const KEPT_DESIGNS = 4;
const prepared = new BoundedCache<object>(KEPT_DESIGNS);
let loading: Promise<LoadedPlugin[]> | undefined;

function sharedOf({ digest, shared }: Task): object {
  return prepared.get(digest, () => prepareShared(Buffer.from(shared.buffer).toString()));
}

export default async function runTask(task: Task): Promise<string> {
  loading ??= Promise.all(task.plugins.map(loadPlugin));
  const plugins = await loading;
  return task.job === undefined ? "" : runJob(task.job, () => sharedOf(task), plugins);
}
