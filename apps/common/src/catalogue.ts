import { type DataShape, InputError, type MethodDeclaration, nearest, type Plugin, type RowField } from "@selinf/core";

/** A plugin as it is known before it is loaded. */
export interface CatalogueEntry {
  name: string;
  load(): Promise<{ plugin: Plugin }>;
  /** `dataset` is that of the method's example. */
  methods: { id: string; summary: string; dataset?: string; fields?: readonly RowField[] }[];
}

export function shapesOf({ data }: MethodDeclaration): DataShape[] {
  return [data].flat();
}

export function entryOf(plugin: Plugin): CatalogueEntry {
  const methods = plugin.methods.map(({ id, summary, example, fields }) => ({
    id,
    summary,
    dataset: example?.dataset,
    fields,
  }));
  return { name: plugin.name, load: async () => ({ plugin }), methods };
}

/** Loads the one plugin that declares a method. `otherWords` are further candidates for a misspelt id. */
export async function loadMethod(
  entries: readonly CatalogueEntry[],
  id: string,
  otherWords: string[] = [],
): Promise<{ entry: CatalogueEntry; declaration: MethodDeclaration }> {
  const entry = entries.find(({ methods }) => methods.some((method) => method.id === id));
  const declaration = (await entry?.load())?.plugin.methods.find((method) => method.id === id);
  if (entry && declaration) return { entry, declaration };
  const meant = nearest(id, [...entries.flatMap(({ methods }) => methods.map((method) => method.id)), ...otherWords]);
  const advice = meant ? `Did you mean ${meant}?` : "Run selinf methods for the list.";
  throw new InputError("unknownMethod", `There is no method ${JSON.stringify(id)}. ${advice}`);
}
