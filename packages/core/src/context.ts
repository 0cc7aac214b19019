import { createRandom, InputError } from "@selinf/numerics";
import type { Alternative, Context } from "./contracts.js";
import { resolveOptions } from "./options/resolve-options.js";
import type { OptionSchema } from "./options/schema.js";

/** The options that every method shares. */
export interface InferOptions {
  /** Intervals are two-sided, of level 1 − alpha. Default: 0.05. */
  alpha?: number;
  /** The side that p-values follow. Default: `"twoSided"`. */
  alternative?: Alternative;
  /** The same seed gives the same result. Default: 1. */
  seed?: number;
  /** Called with the share of the work done, from 0 to 1. Throwing from it stops the run, within a second. Default: none. */
  onProgress?: (fraction: number) => void;
}

/** The declaration of {@link InferOptions}, from which the command and the demo derive their controls. */
export const inferOptions: OptionSchema<InferOptions> = {
  alpha: { type: "number", above: 0, below: 1, default: 0.05, description: "Intervals have level 1 - alpha." },
  alternative: {
    type: "choice",
    choices: ["twoSided", "greater", "less"],
    default: "twoSided",
    description: "The side that p-values follow.",
  },
  seed: { type: "integer", default: 1, description: "The same seed gives the same result." },
  onProgress: { type: "function", description: "Called with the share of the work done." },
};

/** The context that `infer` would make, for calling a selector or a conditioning directly. */
export function createContext(options: InferOptions = {}): Context {
  const { alpha, alternative, seed, onProgress } = resolveOptions(inferOptions, options) as Required<InferOptions>;
  let reached = 0;
  return {
    alpha,
    alternative,
    seed,
    random: createRandom(seed),
    progress(fraction: number): void {
      // The halves of a method report on their own, so the caller sees the running maximum.
      if (fraction > reached) reached = Math.min(1, fraction);
      onProgress?.(reached);
    },
  };
}

/** The same context, with its progress mapped into the share from `start` to `end` of the whole. */
export function progressWithin(context: Context, start: number, end: number): Context {
  return { ...context, progress: (fraction: number): void => context.progress(start + fraction * (end - start)) };
}

/** A silent context with the draws that the first call of the selector saw. */
export function replayContext(context: Context, offset = 0): Context {
  const seed = context.seed + offset;
  return {
    ...context,
    seed,
    random: createRandom(seed),
    mayMatter: undefined,
    progress: (): void => context.progress(0),
  };
}

/** Refuses a one-sided request for a test that has no sides; `test` names it, as in "A chi test". */
export function requireTwoSided(context: Context, test: string): void {
  if (context.alternative === "twoSided") return;
  const message = `${test} has no sides, so \`alternative\` cannot be "${context.alternative}". Leave it out.`;
  throw new InputError("noSides", message, "alternative");
}
