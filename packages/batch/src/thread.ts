import { BoundedCache, type MethodDeclaration, type Plugin } from "@selinf/core";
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
let methods: Promise<MethodDeclaration[]> | undefined;

async function methodsOf(specifier: string): Promise<readonly MethodDeclaration[]> {
  const module: { plugin?: Plugin; default?: { plugin?: Plugin } } = await import(specifier);
  const plugin = module.plugin ?? module.default?.plugin;
  if (!Array.isArray(plugin?.methods)) throw new Error(`${specifier} does not export \`plugin\``);
  return plugin.methods;
}

function sharedOf({ digest, shared }: Task): object {
  return prepared.get(digest, () => prepareShared(Buffer.from(shared.buffer).toString()));
}

export default async function runTask(task: Task): Promise<string> {
  const { plugins } = task;
  methods ??= Promise.all(plugins.map(methodsOf)).then((lists) => lists.flat());
  const declarations = await methods;
  return task.job === undefined ? "" : runJob(task.job, () => sharedOf(task), declarations);
}
