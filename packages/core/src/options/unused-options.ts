import type { Warning } from "../result.js";

/** A combination in which some options do nothing. */
export interface UnusedRule {
  /** The options, nested ones as "models.repeats". */
  readonly options: readonly string[];
  /** Whether this is such a combination. */
  readonly when: boolean;
  /** Finishes the sentence "`draws` has no effect, since …". */
  readonly since: string;
}

function isGiven(given: object, path: string): boolean {
  const value = path.split(".").reduce((group: unknown, key) => (group as Record<string, unknown>)?.[key], given);
  return value !== undefined;
}

/**
 * An `unusedOption` warning for each option that was given although a rule says that it does nothing. `given` comes
 * from `givenOptions`, so that a default never warns. Of several rules for one option, the first that holds speaks.
 */
export function unusedOptions(given: object, rules: readonly UnusedRule[]): Warning[] {
  const reasons = new Map<string, string>();
  for (const { options, when, since } of rules) {
    for (const path of options) if (when && isGiven(given, path) && !reasons.has(path)) reasons.set(path, since);
  }
  return Array.from(reasons, ([path, since]) => ({
    code: "unusedOption",
    message: `\`${path}\` has no effect, since ${since}.`,
  }));
}
