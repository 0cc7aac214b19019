import { InputError, listInWords, type MethodDeclaration } from "@selinf/core";
import { type Flag, type FlagTexts, unreadField } from "./flags.js";
import { catalogue } from "./generated/catalogue.js";

/** Refuses a column of weights, clusters, trials or strata that the method cannot use, and names the methods that can. */
export function refuseUnreadFields(declaration: MethodDeclaration, flags: readonly Flag[], texts: FlagTexts): void {
  for (const flag of flags.filter(({ name }) => name in texts)) {
    const field = unreadField(declaration, flag);
    if (!field) continue;
    const able = catalogue.flatMap(({ methods }) =>
      methods.filter(({ fields }) => fields?.includes(field)).map(({ id }) => id),
    );
    const message = `${declaration.id} cannot use \`${field}\`, which is read by ${listInWords(able, Infinity)}.`;
    throw new InputError("unsupportedField", message, field);
  }
}
