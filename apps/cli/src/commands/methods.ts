import type { CatalogueEntry } from "@selinf/common";
import { printable } from "@selinf/core";

/** `selinf methods`: each method under its package. */
export function listMethods(entries: readonly CatalogueEntry[]): string {
  const width = Math.max(...entries.flatMap(({ methods }) => methods.map(({ id }) => id.length)));
  const lines = entries.flatMap(({ name, methods }) => [
    name,
    ...methods.map(({ id, summary }) => `  ${id.padEnd(width)}  ${summary}`),
  ]);
  return lines.map(printable).join("\n");
}
