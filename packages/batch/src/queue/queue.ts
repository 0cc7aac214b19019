import { type OptionSchema, resolveOptions } from "@selinf/core";
import type { Engine, Session } from "../engine.js";
import { checkQueue, connect, type QueueOptions, queueOptions } from "./connect.js";
import { RunStore } from "./run-store.js";
import { QueueSession } from "./session.js";

/** Which queue a batch goes to, and how long it waits. */
export interface SenderOptions extends QueueOptions {
  /**
   * The run gives up after this many seconds without an answer from Redis, or without a live worker. A job itself may
   * take any time. Default: 60 for Redis, and 600 for a worker.
   */
  timeout?: number;
}

const senderOptions = {
  ...queueOptions,
  timeout: { type: "number", atLeast: 1, description: "The seconds to wait for Redis or for a worker." },
} as const satisfies OptionSchema<SenderOptions>;

const REDIS_SECONDS = 60;
/** Longer, since workers are often started after the run, by a scheduler. */
const WORKER_SECONDS = 600;

/**
 * Runs jobs on the workers of a BullMQ queue in Redis 6.2 or later, which may be on other machines. It needs the
 * packages `bullmq` and `ioredis`. Start the workers with `startWorker` or `selinf worker`.
 *
 * @example
 * ```ts
 * const outcomes = await runBatch(batch, queue({ url: "redis://localhost:6379" }));
 * ```
 */
export function queue(options: SenderOptions): Engine {
  const resolved = resolveOptions(senderOptions, options);
  checkQueue(resolved);
  const { url, name, timeout, onNotice } = resolved;
  const settings = { name, onNotice, redisSeconds: timeout ?? REDIS_SECONDS, workerSeconds: timeout ?? WORKER_SECONDS };
  return {
    name: "queue",
    async open(shared, destination): Promise<Session> {
      const main = await connect({ url, onNotice });
      const side = await connect({ url }).catch((error: unknown): never => {
        main.redis.disconnect();
        throw error;
      });
      return new QueueSession(main, side, new RunStore(main, name, shared, destination), settings);
    },
  };
}
