// npm shows a README away from the checkout, and the manifests name no repository against which it could resolve a path.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { libraries } from "./support/declarations.js";
import { root } from "./support/markdown.js";

it.each([...libraries.map((name) => `packages/${name}`), "apps/cli"])(
  "the README of %s has no relative link, and names guides that exist",
  (folder) => {
    const prose = readFileSync(join(root, folder, "README.md"), "utf8").replace(/^```[\s\S]*?^```$/gm, "");
    expect(prose.match(/\]\((?!https:|#)[^)]*\)/g)).toBeNull();
    const guides = [...prose.matchAll(/`(docs\/[^`]+)`/g)].map((match) => match[1]);
    expect(guides.length).toBeGreaterThan(0);
    expect(guides.filter((guide) => !existsSync(join(root, guide)))).toEqual([]);
  },
);
