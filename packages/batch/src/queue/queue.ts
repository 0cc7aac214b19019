import { randomBytes } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { InputError, resolveOptions } from "@selinf/core";
import type { Queue } from "bullmq";
import type { Encoded } from "../encoding.js";
import type { Engine, Session } from "../engine.js";
import { errorReply, isReply } from "../reply.js";
import { type Connection, checkQueue, connect, type QueueOptions, queueOptions } from "./connect.js";
import { type Envelope, KEEP_SECONDS, repliesKey, sharedKey } from "./protocol.js";

/** Jobs in Redis at a time, which also caps the threads that one run can feed. */
const WINDOW = 4096;
/** Jobs sent, or replies fetched, in one round trip. */
const BULK = 256;
const POLL_MS = 10;
/** After this long without the oldest job's reply, the run checks that Redis still has its jobs. */
const SILENCE_MS = 3000;
/** Redis may be away this long before the run gives up. */
const OUTAGE_MS = 60_000;

interface Pending {
  job: string;
  resolve(reply: string): void;
  reject(error: unknown): void;
}

/** Delivery is at least once: a job is sent again until its reply comes, and a second reply is dropped. */
class QueueSession implements Session {
  readonly window: number = WINDOW;
  private readonly id: string = randomBytes(16).toString("hex");
  private readonly pending = new Map<number, Pending>();
  private readonly queue: Queue<Envelope>;
  private readonly watchdog: NodeJS.Timeout;
  private unsent: number[] = [];
  private tickets = 0;
  private failure: unknown;
  private closed = false;
  private toldOfNoWorker = false;

  constructor(
    private readonly connection: Connection,
    private readonly shared: Encoded,
    private readonly options: QueueOptions & { name: string },
  ) {
    const { bullmq, redis, address } = connection;
    this.queue = new bullmq.Queue(options.name, { connection: redis, streams: { events: { maxLen: 100 } } });
    // The connection reports its own state.
    this.queue.on("error", (): void => {});
    let lastUp = Date.now();
    this.watchdog = setInterval((): void => {
      if (redis.status === "ready") lastUp = Date.now();
      else if (Date.now() - lastUp > OUTAGE_MS) this.fail(`Redis at ${address} has been away for a minute`);
    }, 1000);
    this.pump().catch((error: Error): void => this.fail(`Redis at ${address} refused a command (${error.message})`));
  }

  run(job: string): Promise<string> {
    return new Promise((resolve, reject): void => {
      if (this.failure) reject(this.failure);
      this.pending.set(this.tickets, { job, resolve, reject });
      this.unsent.push(this.tickets++);
    });
  }

  async close(): Promise<void> {
    const { redis } = this.connection;
    this.closed = true;
    clearInterval(this.watchdog);
    // Workers drop the jobs of a run whose shared data are gone. What cannot be deleted now expires.
    const removal = redis.del(sharedKey(this.id), repliesKey(this.id)).catch((): void => {});
    if (redis.status === "ready") await removal;
    redis.disconnect();
  }

  private fail(problem: string): void {
    this.failure ??= new InputError("queueUnreachable", `${problem}. Run the batch again to resume it.`, "url");
    for (const { reject } of this.pending.values()) reject(this.failure);
  }

  private settle(ticket: number, reply: string): void {
    this.pending.get(ticket)?.resolve(reply);
    this.pending.delete(ticket);
  }

  private async pump(): Promise<void> {
    await this.storeShared();
    let oldest: number | undefined;
    let since = Date.now();
    while (!this.closed) {
      try {
        await this.send(this.unsent.splice(0, BULK));
        const received = await this.receive();
        const [first] = this.pending.keys();
        if (first !== oldest) [oldest, since] = [first, Date.now()];
        if (Date.now() - since > SILENCE_MS) {
          await this.reconcile();
          since = Date.now();
        }
        if (received < BULK && this.unsent.length === 0) await sleep(POLL_MS);
      } catch (error) {
        // A server that has just restarted is still reading its file, and has forgotten the queue's scripts.
        if (!/LOADING|NOSCRIPT/.test((error as Error).message)) throw error;
        await sleep(SILENCE_MS / 10);
      }
    }
  }

  private async storeShared(): Promise<void> {
    const { redis } = this.connection;
    const key = sharedKey(this.id);
    if (!(await redis.expire(key, KEEP_SECONDS))) await redis.set(key, this.shared.text, "EX", KEEP_SECONDS);
  }

  private jobId(ticket: number): string {
    return `${this.id}-${ticket}`;
  }

  /** The queue ignores a job whose id it still holds. */
  private async send(tickets: number[]): Promise<void> {
    const jobs = tickets.flatMap((ticket) => {
      const job = this.pending.get(ticket)?.job;
      if (job === undefined) return [];
      const data: Envelope = { version: 1, run: this.id, ticket, shared: this.shared.digest, job };
      const opts = { jobId: this.jobId(ticket), removeOnComplete: true, removeOnFail: { age: KEEP_SECONDS } };
      return [{ name: "analysis", data, opts }];
    });
    if (jobs.length > 0) await this.queue.addBulk(jobs);
  }

  private async receive(): Promise<number> {
    const entries = (await this.connection.redis.lpop(repliesKey(this.id), BULK)) ?? [];
    for (const entry of entries) {
      const space = entry.indexOf(" ");
      const reply = entry.slice(space + 1);
      this.settle(
        Number(entry.slice(0, space)),
        isReply(reply) ? reply : errorReply("internal", "A worker's reply is damaged."),
      );
    }
    return entries.length;
  }

  /** Records the jobs that the queue gave up on, and sends again those that a restart of Redis lost. */
  private async reconcile(): Promise<void> {
    const { redis, address } = this.connection;
    await this.storeShared();
    const tickets = [...this.pending.keys()];
    const lookups = tickets.map((ticket) => redis.hmget(this.queue.toKey(this.jobId(ticket)), "name", "failedReason"));
    const stored = await Promise.all(lookups);
    for (const [i, [name, reason]] of stored.entries()) {
      if (reason !== null)
        this.settle(tickets[i], errorReply("workerLost", `No worker could finish this job: ${reason}.`));
      else if (name === null) this.unsent.push(tickets[i]);
    }
    // A job that has just ended is gone from the queue too; its reply spares it a second run.
    while ((await this.receive()) === BULK);
    if (!this.toldOfNoWorker && (await this.queue.getActiveCount()) === 0 && (await this.queue.getWaitingCount()) > 0) {
      this.toldOfNoWorker = true;
      this.options.onNotice?.(`Waiting for a worker on the queue "${this.options.name}" at ${address}.`);
    }
  }
}

/**
 * Runs jobs on the workers of a BullMQ queue in Redis 6.2 or later, which may be on other machines. It needs the
 * packages `bullmq` and `ioredis`. Start the workers with `startWorker` or `selinf worker`.
 *
 * @example
 * ```ts
 * const outcomes = await runBatch(batch, queue({ url: "redis://localhost:6379" }));
 * ```
 */
export function queue(options: QueueOptions): Engine {
  const resolved = resolveOptions(queueOptions, options);
  checkQueue(resolved);
  return {
    name: "queue",
    open: async (shared): Promise<Session> => new QueueSession(await connect(resolved), shared, resolved),
  };
}
