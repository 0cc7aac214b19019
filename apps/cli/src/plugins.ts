import { existsSync, readFileSync, statSync } from "node:fs";
import { isAbsolute, join, relative, resolve, sep } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { type CatalogueEntry, entryOf, type MethodSource } from "@selinf/common";
import { InputError, type Plugin } from "@selinf/core";
import { columnOptions } from "@selinf/tables";

/** The built-in plugins and those named by --plugin. */
export interface Plugins {
  entries: CatalogueEntry[];
  /** As the user typed them. */
  specifiers: string[];
  /** The module of each plugin that --plugin named, for threads to import. */
  urls: Map<CatalogueEntry, string>;
  /** How a program in the working folder imports each of those. */
  sources: Map<CatalogueEntry, MethodSource>;
}

async function locate(specifier: string): Promise<string> {
  const path = resolve(specifier);
  if (existsSync(path) && statSync(path).isFile()) return pathToFileURL(path).href;
  const { resolve: resolveImport } = await import("import-meta-resolve");
  const manifest = join(path, "package.json");
  if (!existsSync(manifest)) return resolveImport(specifier, pathToFileURL(join(process.cwd(), "index.js")).href);
  // A package's folder: one with `exports` can import itself by name.
  const { name, exports, main = "index.js" } = JSON.parse(readFileSync(manifest, "utf8"));
  return exports ? resolveImport(name, pathToFileURL(manifest).href) : pathToFileURL(join(path, main)).href;
}

/** A package by its name; a file or a folder by the path of its module from the working folder. */
function importable(specifier: string, url: string): string {
  if (!existsSync(specifier)) return specifier;
  const path = relative(".", fileURLToPath(url));
  // No path leads to another drive.
  if (isAbsolute(path)) return url;
  const steps = path.split(sep).map((step) => step.replace(/[%#?]/g, encodeURIComponent));
  return (steps[0] === ".." ? steps : [".", ...steps]).join("/");
}

function faultOf(plugin: Plugin | undefined): string | undefined {
  if (typeof plugin?.name !== "string" || !Array.isArray(plugin.methods))
    return "does not export `plugin`, a { name, methods } object";
  for (const { id, summary, data, options, create } of plugin.methods) {
    if (
      typeof id !== "string" ||
      typeof summary !== "string" ||
      typeof options !== "object" ||
      typeof create !== "function"
    ) {
      return "declares a method that lacks one of id, summary, options and create";
    }
    if (![data].flat().every((shape) => Object.hasOwn(columnOptions, shape))) {
      return `declares ${id} with data that are not one of ${Object.keys(columnOptions).join(", ")}`;
    }
  }
  return undefined;
}

export async function loadPlugins(builtIn: CatalogueEntry[], specifiers: string[]): Promise<Plugins> {
  const plugins: Plugins = { entries: [...builtIn], specifiers, urls: new Map(), sources: new Map() };
  for (const specifier of specifiers) {
    const fail = (problem: string): InputError =>
      new InputError("invalidPlugin", `The plugin ${specifier} ${problem}.`);
    let url: string;
    let module: { plugin?: Plugin; default?: { plugin?: Plugin } };
    try {
      url = await locate(specifier);
      module = await import(url);
    } catch (error) {
      throw fail(`could not be loaded: ${(error as Error).message}`);
    }
    const plugin = module.plugin ?? module.default?.plugin;
    const fault = faultOf(plugin);
    if (fault || !plugin) throw fail(fault as string);
    const taken = plugins.entries
      .flatMap(({ methods }) => methods)
      .find(({ id }) => plugin.methods.some((method) => method.id === id));
    if (taken) throw fail(`declares ${taken.id}, which is already a method`);
    const entry = entryOf(plugin);
    plugins.entries.push(entry);
    plugins.urls.set(entry, url);
    plugins.sources.set(entry, { specifier: importable(specifier, url), holder: module.plugin ? "plugin" : "default" });
  }
  return plugins;
}
