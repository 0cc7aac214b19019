import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));

export function markdownFiles() {
  const list = (folder: string) =>
    readdirSync(join(root, folder), { withFileTypes: true }).flatMap((entry) => {
      const path = folder ? `${folder}/${entry.name}` : entry.name;
      if (entry.isDirectory()) return /^(\.|node_modules$|dist$)/.test(entry.name) ? [] : list(path);
      return entry.name.endsWith(".md") ? [path] : [];
    });
  return list("");
}

/** The fenced blocks of a page. `output` is the text block that directly follows one. */
export function codeBlocks(file: string) {
  const text = readFileSync(join(root, file), "utf8");
  const fences = [...text.matchAll(/^```(.*)\n([\s\S]*?)^```$/gm)];
  return fences.map((fence, i) => {
    const next = fences[i + 1];
    const adjoins = next?.[1] === "text" && text.slice(fence.index + fence[0].length, next.index).trim() === "";
    const line = text.slice(0, fence.index).split("\n").length;
    return { language: fence[1], code: fence[2], line, output: adjoins ? next[2] : undefined };
  });
}
