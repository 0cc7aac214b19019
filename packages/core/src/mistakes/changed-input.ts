import { show } from "../show.js";
import type { Mistake } from "./mistake.js";

const WATCHED = ["y", "estimates", "values", "x"];

/** A sum in which every entry has a weight of its own, so that a change or a swap of entries shows. */
function fingerprint(value: unknown): number {
  if (typeof value !== "object" || value === null) return typeof value === "number" ? value : 0;
  if (!(Array.isArray(value) || value instanceof Float64Array)) return fingerprint((value as { data?: unknown }).data);
  let sum = 0;
  for (let i = 0; i < value.length; i++) {
    const entry: unknown = value[i];
    sum += (typeof entry === "number" ? entry : fingerprint(entry)) * (Math.imul(i + 1, 0x9e3779b1) >>> 8);
  }
  return sum;
}

/** Notes the response and the design as they are now. The function returned tells whether they have been changed since. */
export function watchInput(data: unknown, name: string): () => Mistake | undefined {
  const read = (field: string): number => fingerprint((data as Record<string, unknown> | undefined)?.[field]);
  const before = WATCHED.map(read);
  return (): Mistake | undefined => {
    const field = WATCHED.find((each, i) => !Object.is(read(each), before[i]));
    if (field === undefined) return undefined;
    const message = `The selector ${show(name)} or its target changed \`${field}\`, so the numbers are not about the data that it was given. Work on a copy: \`sort\`, \`reverse\` and \`fill\` change a list in place, and \`toSorted\` and \`slice\` do not.`;
    return { code: "changedInput", message, atBest: "heuristic" };
  };
}
