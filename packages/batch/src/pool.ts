import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { isAbsolute, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { InputError, type OptionSchema } from "@selinf/core";
import { Piscina } from "piscina";
import type { Encoded } from "./encoding.js";
import { errorReply } from "./reply.js";
import type { Task } from "./thread.js";

/** What threads run, and how many there are. */
export interface ThreadOptions {
  /** The modules that export `plugin`: package names, paths or file URLs. Jobs can run their methods and no others. */
  plugins: readonly string[];
  /** The number of threads. Default: one per core. */
  threads?: number;
}

export const threadOptions: OptionSchema<ThreadOptions> = {
  plugins: { type: "texts", required: true, description: "The modules that export `plugin`." },
  threads: { type: "integer", atLeast: 1, atMost: 1024, description: "The number of threads." },
};

/** Shared data that any thread can read. */
export type SharedBytes = Pick<Task, "digest" | "shared">;

export function shareBytes({ text, digest }: Encoded): SharedBytes {
  const shared = new Uint8Array(new SharedArrayBuffer(Buffer.byteLength(text)));
  Buffer.from(shared.buffer).write(text);
  return { digest, shared };
}

/** Threads that have loaded their plugins. */
export interface Pool {
  readonly size: number;
  /** Never rejects: a thread that dies becomes the job's error, and is replaced. So is one that `signal` stops. */
  run(job: string, shared: SharedBytes, signal?: AbortSignal): Promise<string>;
  close(): Promise<void>;
}

export async function startPool({
  plugins: specifiers,
  threads = availableParallelism(),
}: ThreadOptions): Promise<Pool> {
  const plugins = specifiers.map((name) =>
    isAbsolute(name) || name.startsWith(".") ? pathToFileURL(resolve(name)).href : name,
  );
  const filename = createRequire(import.meta.url)
    .resolve("@selinf/batch/package.json")
    .replace(/package\.json$/, "dist/thread.js");
  // Without `stricterFIFO`, a job that finds no thread free goes to the back of the queue, and holds up the output.
  const piscina = new Piscina({ filename, minThreads: threads, maxThreads: threads, execArgv: [], stricterFIFO: true });
  // Piscina emits what belongs to no job: a reply that arrives after `destroy`, or the death of an idle thread, which
  // it replaces. Neither changes an outcome, but with no listener either would end the process.
  piscina.on("error", (): void => {});
  try {
    await piscina.run({ plugins });
  } catch (error) {
    await piscina.destroy();
    throw new InputError("invalidPlugin", `A plugin could not be loaded: ${(error as Error).message}.`, "plugins");
  }
  const lost = (error: Error): string => errorReply("workerLost", `The job ended its thread: ${error.message}.`);
  return {
    size: threads,
    run: (job, shared, signal): Promise<string> =>
      piscina.run({ job, plugins, ...shared } satisfies Task, { signal }).catch(lost),
    close: (): Promise<void> => piscina.destroy(),
  };
}
