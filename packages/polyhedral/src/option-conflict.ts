import { InputError } from "@selinf/core";

/** Refuses options that are each valid but cannot go together; `field` is the one to change. */
export function refuseIf(conflict: boolean, field: string, message: string): void {
  if (conflict) throw new InputError("conflictingOptions", message, field);
}
