import type { Description } from "../contracts.js";
import { atBest } from "../guarantee.js";
import type { NoiseDescription } from "../noise/describe-noise-level.js";

/** How a method that was given a sigma speaks of it, in its summary and among its assumptions. */
const GIVEN_SIGMA = /\bsigma [\d.e+-]+( \(given\))?/;
const ASSUMED_SIGMA = /\b(given|known) sigma\b/;

/** The description of a method that was given the copy's sigma, with the real data's noise level in its place. */
export function withRealNoise<Details>(inner: Description<Details>, noise: NoiseDescription): Description<Details> {
  const { guarantee, warnings = [], details, summary = [] } = inner;
  const { accuracy = "heuristic", assumptions = [] } = guarantee ?? {};
  const kept = assumptions.filter((assumption) => !ASSUMED_SIGMA.test(assumption));
  const isNew = ({ code, message }: NoiseDescription["warnings"][number]): boolean =>
    !warnings.some((warning) => warning.code === code && warning.message === message);
  return {
    ...inner,
    guarantee: {
      ...atBest(noise.guarantee.accuracy, { ...guarantee, accuracy }),
      assumptions: [...new Set([...noise.guarantee.assumptions, ...kept])],
    },
    warnings: [...noise.warnings.filter(isNew), ...warnings],
    details: { ...(details as Details), ...noise.details },
    summary: summary.some((line) => GIVEN_SIGMA.test(line))
      ? summary.map((line) => line.replace(GIVEN_SIGMA, noise.summary))
      : [...summary, noise.summary],
  };
}
