import { InputError } from "@selinf/numerics";

/**
 * Refuses an option that its schema allows but the other options or the data do not. `problem` finishes a sentence
 * that starts with the option's name.
 */
export function refuseIf(condition: boolean, option: string, problem: string): void {
  if (condition) throw new InputError("invalidOption", `\`${option}\` ${problem}.`, option);
}
