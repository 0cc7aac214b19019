import type { Guarantee, Result, Warning } from "@selinf/core";
import { type Request, SHARE_FIELD } from "../protocol.js";

const NO_GUARANTEE: Guarantee = { accuracy: "heuristic", scope: "none", given: "", assumptions: [] };
const SLID: Warning = {
  code: "lambdaChosenByEye",
  message:
    "Lambda was chosen with the slider, while looking at the results, so the guarantee does not hold. Clear “lambda” to return to the method's own choice.",
};
const RECARVED: Warning = {
  code: "shareChosenByEye",
  message:
    "“selection share” was changed after this analysis had been seen, so the guarantee does not hold. Report the first result.",
};

/** Remembers which choices were made with a result in view, which a method cannot know. */
export class Hindsight {
  /** The texts that the slider wrote, as opposed to equal ones that were typed. */
  private readonly slid = new WeakSet<string[]>();
  /** The share with which each analysis was first shown. */
  private readonly shares = new Map<string, number>();

  noteSlid(lambda: string[]): void {
    this.slid.add(lambda);
  }

  /** The result to show: without its guarantee, if such a choice led to it. */
  qualify(result: Result, { source, method, texts }: Request): Result {
    const { [SHARE_FIELD]: [shareText] = ["1"], ...others } = texts;
    const share = Number(shareText);
    const key = JSON.stringify([source.dataset ?? source.id, method, Object.entries(others).sort()]);
    if (!this.shares.has(key)) this.shares.set(key, share);
    const reasons = [this.slid.has(texts.lambda) && SLID, this.shares.get(key) !== share && RECARVED];
    const warnings = reasons.filter((reason) => reason !== false);
    if (warnings.length === 0) return result;
    return { ...result, guarantee: NO_GUARANTEE, warnings: [...result.warnings, ...warnings] };
  }
}
