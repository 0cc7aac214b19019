import { InputError } from "@selinf/numerics";
import { createContext, type InferOptions } from "./context.js";
import type { Method } from "./contracts.js";
import { checkAnyData } from "./data/check-data.js";
import type { DataInput } from "./data/shapes.js";
import { toPlain } from "./plain.js";
import type { Result } from "./result.js";

/**
 * Runs a method on data. It is synchronous and pure: it changes no input, prints nothing, and gives the same result
 * for the same seed.
 *
 * @example
 * ```ts
 * const result = infer({ x, y, names }, lasso({ lambda: 9 }), { alpha: 0.1 });
 * console.log(formatResult(result));
 * ```
 */
export function infer<Data, Details, Extra>(
  data: NoInfer<DataInput<Data>>,
  method: Method<Data, Details, Extra>,
  options: InferOptions = {},
): Result<Details, Extra> {
  if (typeof method?.run !== "function") {
    const advice =
      typeof method === "function"
        ? "Call the factory first: infer(data, lasso())."
        : "Make one with a plugin's factory, or with selective(selector, conditioning).";
    throw new InputError("invalidMethod", `The second argument of \`infer\` is not a method. ${advice}`);
  }
  const context = createContext(options);
  const checked = checkAnyData<Data>(data);
  context.progress(0);
  const result = toPlain(method.run(checked, context), method.name);
  context.progress(1);
  return result;
}
