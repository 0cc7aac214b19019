import { InputError, type MatrixLike, renumberRows, toMatrix } from "@selinf/core";
import { digestOf, type Encoded, encode } from "./encoding.js";
import type { Engine } from "./engine.js";
import type { Batch, Job } from "./job.js";
import { exceptionReply } from "./reply.js";

/** A batch that has been checked. */
export interface Plan {
  shared: Encoded;
  jobs: Map<string, Job>;
  rowNumbers: ArrayLike<number>;
}

export function planOf({ jobs, shared = {}, rowNumbers = [] }: Batch): Plan {
  if (!Array.isArray(jobs)) throw new InputError("invalidJob", "A batch needs `jobs`, a list.", "jobs");
  const byId = new Map<string, Job>();
  for (const [i, job] of jobs.entries()) {
    if (typeof job?.id !== "string") throw new InputError("invalidJob", `Job ${i} needs an \`id\`, a text.`, "id");
    if (byId.has(job.id)) throw new InputError("invalidJob", `Two jobs have the id ${JSON.stringify(job.id)}.`, "id");
    byId.set(job.id, job);
  }
  const { x, names } = shared as { x?: MatrixLike; names?: string[] };
  const text = encode(x === undefined ? shared : { ...shared, x: toMatrix(x, { names }) });
  return { shared: { text, digest: digestOf(text) }, jobs: byId, rowNumbers };
}

/** A job as it travels, and the fingerprint of all that decides its outcome. One that cannot travel has a reply instead. */
export function encodeJob({ shared }: Plan, job: Job): { text?: string; reply?: string; fingerprint: string } {
  try {
    const text = encode(job);
    return { text, fingerprint: digestOf(shared.digest, text) };
  } catch (error) {
    const reply = exceptionReply(error);
    return { reply, fingerprint: digestOf(shared.digest, reply) };
  }
}

/** A job that has ended. */
export interface Finished {
  id: string;
  fingerprint: string;
  reply: string;
}

/** Runs jobs and hands each on exactly once, in the order given, whatever order they end in. */
export async function execute(plan: Plan, jobs: Job[], engine: Engine, record: (job: Finished) => void): Promise<void> {
  if (typeof engine?.open !== "function")
    throw new InputError("invalidEngine", "Make the engine with threads() or queue().");
  if (jobs.length === 0) return;
  const session = await engine.open(plan.shared);
  const start = async (job: Job): Promise<Finished> => {
    const { text, reply, fingerprint } = encodeJob(plan, job);
    return {
      id: job.id,
      fingerprint,
      reply: renumberRows(reply ?? (await session.run(text as string)), plan.rowNumbers),
    };
  };
  const underWay: Promise<Finished>[] = [];
  try {
    for (const job of jobs) {
      const started = start(job);
      // A failure of the engine rejects every job under way, and is thrown once, by the oldest.
      started.catch((): void => {});
      if (underWay.push(started) >= session.window) record(await (underWay.shift() as Promise<Finished>));
    }
    for (const started of underWay) record(await started);
  } finally {
    await session.close();
  }
}
