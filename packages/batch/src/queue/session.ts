import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "@selinf/core";
import type { Session } from "../engine.js";
import { errorReply, isReply } from "../reply.js";
import { type Connection, causeOf, isPassing } from "./connect.js";
import { KEEP_SECONDS, REPLY_REFUSED } from "./protocol.js";
import { startPulse, Wait } from "./pulse.js";
import type { RunStore } from "./run-store.js";

/** Jobs in Redis at a time, which also caps the threads that one run can feed. */
const WINDOW = 4096;
/** Jobs sent, or replies fetched, in one round trip. */
const BULK = 256;
const POLL_MS = 10;
const RETRY_MS = 300;
/** After this long without the oldest job's reply, the run checks that Redis still has its jobs. */
const SILENCE_MS = 3000;
/** It checks this often in any case, which renews them well before they expire. */
const RENEW_MS = (1000 * KEEP_SECONDS) / 10;
/** How long the end of a run waits for Redis to clear up. */
const CLOSE_MS = 3000;

interface Pending {
  job: string;
  resolve(reply: string): void;
  reject(error: unknown): void;
}

/** How a run waits. */
export interface SessionSettings {
  name: string;
  redisSeconds: number;
  workerSeconds: number;
  onNotice?(message: string): void;
}

/**
 * Delivery is at least once: a job is sent again until its reply comes, and a second reply is dropped. Jobs go by the
 * `main` connection and signs of life by the `side` one, so that a long upload does not pass for silence.
 */
export class QueueSession implements Session {
  readonly window: number = WINDOW;
  private readonly pending = new Map<number, Pending>();
  private readonly noWorker: Wait;
  private readonly stopPulse: () => void;
  private unsent: number[] = [];
  private tickets = 0;
  private failure: unknown;
  private closed = false;
  /** Redis may have lost something, so the run must check. */
  private inDoubt = false;
  private heardFromWorker = false;
  private answering = true;

  constructor(
    private readonly main: Connection,
    private readonly side: Connection,
    private readonly store: RunStore,
    private readonly settings: SessionSettings,
  ) {
    const { name, redisSeconds, workerSeconds, onNotice } = settings;
    const outlook = (seconds: number): string => `The run gives up after ${seconds} s, which \`timeout\` sets.`;
    this.noWorker = new Wait({
      notice: `Waiting for a worker on the queue "${name}" at ${main.address}. ${outlook(workerSeconds)}`,
      over: "A worker has taken up the jobs.",
      onNotice,
    });
    const onError = (error: unknown): void =>
      this.fail(`Redis at ${main.address} refused a command: ${causeOf(error)}`);
    const onSilence = (seconds: number): void => {
      this.answering = false;
      if (seconds < redisSeconds) return;
      const trouble = side.trouble();
      this.fail(`Redis at ${main.address} has not answered for ${seconds} s${trouble ? `: ${trouble}` : ""}`);
    };
    this.stopPulse = startPulse(side.address, {
      probe: () => this.probe(),
      onSilence,
      onError,
      onNotice,
      outlook: outlook(redisSeconds),
    });
    this.pump().catch(onError);
  }

  run(job: string): Promise<string> {
    if (this.failure) return Promise.reject(this.failure);
    return new Promise((resolve, reject): void => {
      this.pending.set(this.tickets, { job, resolve, reject });
      this.unsent.push(this.tickets++);
    });
  }

  async close(): Promise<void> {
    this.closed = true;
    this.stopPulse();
    // A connection keeps its order, so this comes after all that was sent. What cannot be removed now expires.
    const removal = this.store.remove().catch((): void => {});
    if (this.answering && this.main.redis.status === "ready")
      await Promise.race([removal, sleep(CLOSE_MS, undefined, { ref: false })]);
    this.main.redis.disconnect();
    this.side.redis.disconnect();
  }

  private fail(problem: string, code = "queueUnreachable"): void {
    this.failure ??= new InputError(code, `${problem}. Run the batch again to resume it.`, "url");
    for (const { reject } of this.pending.values()) reject(this.failure);
  }

  private settle(ticket: number, reply: string): void {
    this.pending.get(ticket)?.resolve(reply);
    this.pending.delete(ticket);
  }

  private async probe(): Promise<void> {
    const { redis, address } = this.side;
    const [held, hasWorker] = await Promise.all([this.store.renew(redis), this.store.hasWorker(redis)]);
    if (this.closed) return;
    this.answering = true;
    this.inDoubt ||= !held;
    if (hasWorker || this.heardFromWorker) this.noWorker.end();
    else this.noWorker.tick();
    this.heardFromWorker = false;
    const { name, workerSeconds } = this.settings;
    const { seconds } = this.noWorker;
    if (seconds >= workerSeconds)
      this.fail(`No worker has served the queue "${name}" at ${address} for ${seconds} s. Start one`, "noWorker");
  }

  private async pump(): Promise<void> {
    let started = false;
    let oldest: number | undefined;
    let [since, checked] = [Date.now(), Date.now()];
    while (!this.closed && !this.failure) {
      try {
        if (!started) {
          await this.store.takeOver();
          if (!this.closed) await this.store.storeShared();
          started = true;
        }
        await this.send(this.unsent.splice(0, BULK));
        const received = await this.receive();
        const [first] = this.pending.keys();
        if (first !== oldest) [oldest, since] = [first, Date.now()];
        if (this.inDoubt || Date.now() - since > SILENCE_MS || Date.now() - checked > RENEW_MS) {
          this.inDoubt = false;
          await this.reconcile();
          [since, checked] = [Date.now(), Date.now()];
        }
        if (received < BULK && this.unsent.length === 0) await sleep(POLL_MS);
      } catch (error) {
        if (!isPassing(error)) throw error;
        this.inDoubt = true;
        await sleep(RETRY_MS);
      }
    }
  }

  private async send(tickets: number[]): Promise<void> {
    const jobs = tickets.flatMap((ticket): [number, string][] => {
      const job = this.pending.get(ticket)?.job;
      return job === undefined ? [] : [[ticket, job]];
    });
    if (jobs.length > 0 && !this.closed) await this.store.send(jobs);
  }

  private async receive(): Promise<number> {
    const replies = await this.store.receive(BULK);
    this.heardFromWorker ||= replies.length > 0;
    for (const [ticket, reply] of replies) {
      this.settle(ticket, isReply(reply) ? reply : errorReply("internal", "A worker's reply is damaged."));
    }
    return replies.length;
  }

  /** Records the jobs that the queue gave up on, and sends again those that Redis lost or a worker dropped. */
  private async reconcile(): Promise<void> {
    if (this.closed) return;
    await this.store.storeShared();
    const tickets = [...this.pending.keys()];
    const states = await Promise.all(tickets.map((ticket) => this.store.check(ticket)));
    // A job that has just ended is gone from the queue too; its reply spares it a second run.
    while ((await this.receive()) === BULK);
    const missing = tickets.filter((ticket, i) => {
      const { held, failure } = states[i];
      if (failure?.startsWith(REPLY_REFUSED)) this.fail(`Redis at ${this.main.address} ${failure}`);
      else if (failure !== null)
        this.settle(ticket, errorReply("workerLost", `No worker could finish this job: ${failure}.`));
      return !held;
    });
    this.unsent = [...new Set([...missing, ...this.unsent])];
  }
}
