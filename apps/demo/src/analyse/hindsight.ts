import type { Guarantee, Result, Warning } from "@selinf/core";
import { type Field, type Request, SHARE_FIELD } from "../protocol.js";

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

function typedLate(label: string): Warning {
  const message = `“${label}” was typed after a result on these data had been seen, so the guarantee holds only if that value was fixed beforehand. Clear it to return to the method's own choice.`;
  return { code: "typedAfterLooking", message };
}

/** Remembers which choices were made with a result in view, which a method cannot know. */
export class Hindsight {
  /** The texts that were set with a result in view, as opposed to equal ones that an example brought. */
  private readonly late = new WeakMap<string[], Warning>();
  /** The data on which a result has been shown. */
  private readonly seen = new Set<string | number>();
  /** The share with which each analysis was first shown. */
  private readonly shares = new Map<string, number>();

  noteSlid(lambda: string[]): void {
    this.late.set(lambda, SLID);
  }

  /** A number in one of the method's main options tunes the selection, as the slider does. A word names a rule. */
  noteTyped({ name, label, section, main }: Field, { source, texts }: Request): void {
    const tunes = section === "options" && main && name !== SHARE_FIELD && Number.isFinite(Number(texts[name]?.[0]));
    if (tunes && this.seen.has(source.dataset ?? source.id)) this.late.set(texts[name], typedLate(label));
  }

  /** The result to show: without its guarantee, if such a choice led to it. */
  qualify(result: Result, { source, method, texts }: Request): Result {
    const { [SHARE_FIELD]: [shareText] = ["1"], ...others } = texts;
    const share = Number(shareText);
    const key = JSON.stringify([source.dataset ?? source.id, method, Object.entries(others).sort()]);
    if (!this.shares.has(key)) this.shares.set(key, share);
    this.seen.add(source.dataset ?? source.id);
    const warnings = Object.values(texts).flatMap((given) => this.late.get(given) ?? []);
    if (this.shares.get(key) !== share) warnings.push(RECARVED);
    if (warnings.length === 0) return result;
    return { ...result, guarantee: NO_GUARANTEE, warnings: [...result.warnings, ...warnings] };
  }
}
