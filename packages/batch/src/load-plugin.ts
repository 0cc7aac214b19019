import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import type { MethodDeclaration, Plugin } from "@selinf/core";
import { digestOf } from "./encoding.js";
import type { PluginVersion } from "./versions.js";

/** A plugin's methods, and what its results are marked with. */
export interface LoadedPlugin {
  methods: readonly MethodDeclaration[];
  identity: PluginVersion;
}

function manifestIn(folder: string): { name?: string; version?: unknown } | undefined {
  try {
    return JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  } catch {
    return undefined;
  }
}

/** The version of the plugin's package. A loose file has none, so a digest of it stands in. */
function versionOf(specifier: string, name: string): string {
  if (!specifier.startsWith("file:")) {
    const packageName = specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");
    const folders = createRequire(import.meta.url).resolve.paths(specifier) ?? [];
    return String(folders.map((folder) => manifestIn(join(folder, packageName))).find(Boolean)?.version ?? "unknown");
  }
  const file = fileURLToPath(specifier);
  for (let folder = dirname(file); folder !== dirname(folder); folder = dirname(folder)) {
    const manifest = manifestIn(folder);
    if (manifest?.name === undefined) continue;
    // The nearest package may be only the project in which a loose file lies.
    const isOwn = manifest.name === name || folder.includes("node_modules");
    if (isOwn && typeof manifest.version === "string") return manifest.version;
    break;
  }
  return `sha256-${digestOf(readFileSync(file)).slice(0, 12)}`;
}

/** Imports a package name or a file URL. */
export async function loadPlugin(specifier: string): Promise<LoadedPlugin> {
  const module: { plugin?: Plugin; default?: { plugin?: Plugin } } = await import(specifier);
  const plugin = module.plugin ?? module.default?.plugin;
  if (!Array.isArray(plugin?.methods)) throw new Error(`${specifier} does not export \`plugin\``);
  const name = String(plugin.name);
  return { methods: plugin.methods, identity: { name, version: versionOf(specifier, name) } };
}
