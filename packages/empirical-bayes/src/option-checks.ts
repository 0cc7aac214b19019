import { InputError } from "@selinf/core";

/** Refuses each option that was given although the estimator does not read it. */
export function refuseUnread<Options extends { estimator: string }>(
  options: Options,
  readers: { [Key in keyof Options]?: readonly string[] },
): void {
  for (const [option, estimators] of Object.entries(readers) as [keyof Options & string, string[]][]) {
    if (options[option] === undefined || estimators.includes(options.estimator)) continue;
    const message = `\`${option}\` applies only to the \`estimator\` ${estimators.map((name) => `"${name}"`).join(", ")}, not to "${options.estimator}".`;
    throw new InputError("invalidOption", message, option);
  }
}

export function requireOption(value: unknown, option: string, estimator: string): void {
  if (value === undefined)
    throw new InputError("missingOption", `The \`estimator\` "${estimator}" needs \`${option}\`.`, option);
}
