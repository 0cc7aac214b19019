import { BoundedCache, resolveOptions } from "@selinf/core";
import type { Redis } from "ioredis";
import * as v from "valibot";
import { digestOf } from "../encoding.js";
import { type SharedBytes, shareBytes, startPool, type ThreadOptions, threadOptions } from "../pool.js";
import { checkQueue, connect, type QueueOptions, queueOptions } from "./connect.js";
import { type Envelope, envelopeSchema, KEEP_SECONDS, repliesKey, sharedKey } from "./protocol.js";

/** Which queue a worker serves, and with what. */
export interface WorkerOptions extends QueueOptions, ThreadOptions {}

/** A worker that is taking jobs. */
export interface RunningWorker {
  /** The Redis server, without credentials. */
  readonly address: string;
  /** The number of threads. */
  readonly threads: number;
  /** Finishes the jobs in hand, and stops. */
  close(): Promise<void>;
}

/** The jobs run on threads, so the main one renews its locks however long they take, and a short lock is safe. */
const LOCK_MS = 10_000;
const STALL_CHECK_MS = 2000;
/** A job that has been on this many lost workers is itself the likely cause. */
const MAX_STALLS = 3;
const KEPT_DESIGNS = 4;

/** Fetches each run's shared data once. Undefined while Redis does not hold them. */
function sharedFetcher(redis: Redis): (envelope: Envelope) => Promise<SharedBytes | undefined> {
  const fetched = new BoundedCache<Promise<SharedBytes | undefined>>(KEPT_DESIGNS);
  const fetchShared = async ({ run, shared }: Envelope): Promise<SharedBytes | undefined> => {
    const text = await redis.get(sharedKey(run));
    if (text === null) return undefined;
    if (digestOf(text) !== shared) throw new Error("the shared data are damaged");
    return shareBytes({ text, digest: shared });
  };
  return async (envelope): Promise<SharedBytes | undefined> => {
    if (!(await redis.expire(sharedKey(envelope.run), KEEP_SECONDS))) return undefined;
    const key = envelope.shared;
    let shared: SharedBytes | undefined;
    try {
      shared = await fetched.get(key, () => fetchShared(envelope));
    } finally {
      if (!shared) fetched.forget(key);
    }
    return shared;
  };
}

/**
 * Takes jobs from a queue until it is closed. A job is data and is checked on arrival; it can run only the methods of
 * the worker's own `plugins`.
 *
 * @example
 * ```ts
 * const worker = await startWorker({ url: "redis://localhost:6379", plugins: ["@selinf/polyhedral"] });
 * process.once("SIGTERM", () => worker.close());
 * ```
 */
export async function startWorker(options: WorkerOptions): Promise<RunningWorker> {
  const resolved = resolveOptions({ ...queueOptions, ...threadOptions }, options);
  checkQueue(resolved);
  const { redis, bullmq, address } = await connect(resolved);
  const pool = await startPool(resolved).catch((error: unknown): never => {
    redis.disconnect();
    throw error;
  });
  const sharedOf = sharedFetcher(redis);
  const handle = async ({ data }: { data: unknown }): Promise<void> => {
    if (!v.is(envelopeSchema, data)) throw new Error("it is not a job of this version of selinf");
    const shared = await sharedOf(data);
    // Either the run has ended, or Redis lost the data and the run will send them and this job again.
    if (!shared) return;
    const reply = await pool.run(data.job, shared);
    const key = repliesKey(data.run);
    await redis.pipeline().rpush(key, `${data.ticket} ${reply}`).expire(key, KEEP_SECONDS).exec();
  };
  const worker = new bullmq.Worker(resolved.name, handle, {
    connection: redis,
    // A second job per thread hides the round trips.
    concurrency: 2 * pool.size,
    lockDuration: LOCK_MS,
    stalledInterval: STALL_CHECK_MS,
    maxStalledCount: MAX_STALLS,
    runRetryDelay: STALL_CHECK_MS,
  });
  // The connection reports its own state, and a job whose lock was lost is run again.
  worker.on("error", (): void => {});
  await worker.waitUntilReady();
  return {
    address,
    threads: pool.size,
    async close(): Promise<void> {
      await worker.close(redis.status !== "ready");
      await pool.close();
      redis.disconnect();
    },
  };
}
