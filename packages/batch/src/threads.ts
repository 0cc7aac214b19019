import { resolveOptions } from "@selinf/core";
import type { Engine, Session } from "./engine.js";
import { shareBytes, startPool, type ThreadOptions, threadOptions } from "./pool.js";

/** Jobs under way per thread: enough that a thread never waits for the next to be encoded. */
const WINDOW_PER_THREAD = 16;

/**
 * Runs jobs on threads of this process. It needs nothing else.
 *
 * @example
 * ```ts
 * const outcomes = await runBatch(batch, threads({ plugins: ["@selinf/polyhedral"] }));
 * ```
 */
export function threads(options: ThreadOptions): Engine {
  resolveOptions(threadOptions, options);
  return {
    name: "threads",
    async open(encoded): Promise<Session> {
      const shared = shareBytes(encoded);
      const pool = await startPool(options);
      return { window: WINDOW_PER_THREAD * pool.size, run: (job) => pool.run(job, shared), close: pool.close };
    },
  };
}
