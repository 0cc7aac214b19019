import type { Analysis } from "@selinf/common";
import { createMethod, InputError } from "@selinf/core";
import { ADVISED_SHARE, type CarvingAdvice } from "../protocol.js";

/** Whether the method takes `selectionShare` beside its other options and these data. */
function canCarve({ declaration, options, data }: Analysis): boolean {
  if (!("selectionShare" in declaration.options) || (data as { clusters?: unknown }).clusters) return false;
  try {
    createMethod(declaration, { ...options, selectionShare: ADVISED_SHARE });
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** Why an analysis should be carved, if it should. It looks at the options and the design's size, never at a result. */
export function carvingAdvice(analysis: Analysis): CarvingAdvice | undefined {
  const { options, data } = analysis;
  const { rows = 0, columns = 0 } = (data as { x?: { rows: number; columns: number } }).x ?? {};
  const wide = columns > rows;
  if (options.selectionShare !== undefined || !(wide || options.lambda === "cv") || !canCarve(analysis))
    return undefined;
  const when = wide ? `With ${columns} columns and only ${rows} rows` : "After cross-validation";
  return { reason: `${when}, valid intervals can be very long.` };
}
