import type { Warning } from "@selinf/core";

/** What made a result. */
export interface PluginVersion {
  name: string;
  version: string;
}

/** A warning for each plugin of which several versions made these results. Undefined stands for no record. */
export function mixedVersions(makers: (PluginVersion | undefined)[]): Warning[] {
  const counts = new Map<string, Map<string, number>>();
  let unrecorded = 0;
  for (const maker of makers) {
    if (!maker) unrecorded++;
    else {
      const versions = counts.get(maker.name) ?? new Map<string, number>();
      counts.set(maker.name, versions.set(maker.version, (versions.get(maker.version) ?? 0) + 1));
    }
  }
  return [...counts].flatMap(([name, versions]): Warning[] => {
    const parts = [...versions].map(([version, count]) => `${count} by ${version}`);
    if (unrecorded > 0) parts.unshift(`${unrecorded} by an earlier release that recorded no version`);
    if (parts.length < 2) return [];
    const message = `The results were made by different versions of ${name}: ${parts.join(", ")}. Defaults and numbers may differ between them. For results of one version, run the batch into a new file.`;
    return [{ code: "mixedVersions", message }];
  });
}
