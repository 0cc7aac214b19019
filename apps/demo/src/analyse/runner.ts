import { type Remote, wrap } from "comlink";
import type { Analyst } from "../worker/analysis-worker.js";

/** Rejects the calls of a worker that was ended. */
export class Cancelled extends Error {}

/** Calls into the analysis worker. `infer` is synchronous, so cancelling ends the worker; the next call starts another. */
export class Runner {
  private current?: { worker: Worker; analyst: Remote<Analyst> };
  private readonly waiting = new Set<(error: Error) => void>();

  constructor(private readonly onProgress: (fraction: number) => void) {}

  call<Value>(task: (analyst: Remote<Analyst>) => Promise<Value>): Promise<Value> {
    this.current ??= this.start();
    const { analyst } = this.current;
    return new Promise((resolve, reject): void => {
      this.waiting.add(reject);
      // The call stops counting as under way before its caller goes on, or a `cancel` there would end an idle worker.
      task(analyst)
        .finally(() => this.waiting.delete(reject))
        .then(resolve, reject);
    });
  }

  /** Ends the work under way, if there is any. */
  cancel(reason: Error = new Cancelled()): void {
    if (this.waiting.size === 0) return;
    this.current?.worker.terminate();
    this.current = undefined;
    for (const reject of this.waiting) reject(reason);
    this.waiting.clear();
  }

  private start(): { worker: Worker; analyst: Remote<Analyst> } {
    const worker = new Worker(new URL("../worker/analysis-worker.ts", import.meta.url), { type: "module" });
    worker.addEventListener("message", ({ data }: MessageEvent<{ progress?: number }>): void => {
      if (data.progress !== undefined) this.onProgress(data.progress);
    });
    worker.addEventListener("error", () =>
      this.cancel(new Error("The analysis could not be started. Reload the page.")),
    );
    return { worker, analyst: wrap<Analyst>(worker) };
  }
}
