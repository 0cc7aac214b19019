import type { CatalogueEntry } from "@selinf/common";
import type { OptionSchema } from "@selinf/core";
import { resolve } from "import-meta-resolve";
import type { Plugins } from "../plugins.js";

/** Where jobs run. */
export interface EngineFlags {
  queue?: string;
  queueName?: string;
  threads?: number;
}

export const engineOptions: OptionSchema<EngineFlags> = {
  queue: { type: "text", description: "A Redis server, as redis://[user:password@]host[:port]" },
  queueName: { type: "text", defaultDescription: "selinf", description: "The name of the queue on that server" },
  threads: {
    type: "integer",
    atLeast: 1,
    atMost: 1024,
    defaultDescription: "one per core",
    description: "The number of threads",
  },
};

/** The module from which a thread loads a plugin. */
export function moduleOf(entry: CatalogueEntry, plugins: Plugins): string {
  return plugins.urls.get(entry) ?? resolve(entry.name, import.meta.url);
}
