import type { Context, Method } from "./contracts.js";
import type { Result, Warning } from "./result.js";

/** What a method finds: a result, less the fields that only repeat how it was called. */
export type Findings<Details = object, Extra = unknown> = Omit<
  Result<Details, Extra>,
  "method" | "alpha" | "alternative"
>;

/**
 * Makes a method from a function that analyses data. This is the one place where a `Result` is filled in. `warnings`
 * are those known before the data are seen, as from `unusedOptions`; they follow the analysis's own in every result.
 */
export function methodOf<Data, Details = object, Extra = unknown>(
  name: string,
  analyse: (data: Data, context: Context) => Findings<Details, Extra>,
  warnings: readonly Warning[] = [],
): Method<Data, Details, Extra> {
  return {
    name,
    run(data: Data, context: Context): Result<Details, Extra> {
      const findings = analyse(data, context);
      const { alpha, alternative } = context;
      return { method: name, alpha, alternative, ...findings, warnings: [...findings.warnings, ...warnings] };
    },
  };
}
