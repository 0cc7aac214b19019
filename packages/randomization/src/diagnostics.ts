import { type Alternative, formatNumber, type Warning } from "@selinf/core";
import { monteCarloPValue } from "@selinf/numerics";
import { pValueOf } from "./confidence/steps.js";
import type { Settings } from "./options.js";
import type { Sampler, Tally } from "./samplers/tally.js";

/** How the p-value at the null value was computed, and how well. */
export interface SamplerDiagnostics {
  /** The one that was used. */
  sampler: Sampler;
  /** If exact: the number of feasible assignments, unless it exceeds a trillion. */
  support?: number;
  /** If exact: the natural logarithm of that number. */
  logSupport?: number;
  /** If random: the assignments that the p-value rests on. */
  draws?: number;
  /** If random: the proposals, or the chain's steps. */
  proposals?: number;
  /** If random: the share of those that were accepted. */
  acceptanceRate?: number;
  /** The standard error of the p-value; 0 if exact. */
  monteCarloError: number;
  /** The smallest p-value that the test could have given. */
  smallestPValue: number;
}

/** Up to here a count can be recovered from its logarithm. */
const LARGEST_SUPPORT = 1e12;

export function diagnosticsOf(tally: Tally, alternative: Alternative): SamplerDiagnostics {
  const { sampler, draws, proposals, total } = tally;
  if (tally.isExact) {
    const support = Math.round(Math.exp(tally.support.log));
    const smallestPValue = pValueOf(
      { greater: tally.highest.mass.over(total), less: tally.lowest.mass.over(total) },
      alternative,
    );
    return {
      sampler,
      support: support <= LARGEST_SUPPORT ? support : undefined,
      logSupport: tally.support.log,
      monteCarloError: 0,
      smallestPValue,
    };
  }
  const sides = alternative === "twoSided" ? 2 : 1;
  const oneSided = alternative === "twoSided" ? Math.min(tally.greater, tally.less) : pValueOf(tally, alternative);
  return {
    sampler,
    draws,
    proposals,
    acceptanceRate: proposals > 0 ? tally.accepted / proposals : 1,
    monteCarloError: sides * Math.max(tally.chainError ?? 0, Math.sqrt((oneSided * (1 - oneSided)) / (draws + 1))),
    smallestPValue: Math.min(1, sides * monteCarloPValue(0, draws)),
  };
}

export function samplerWarnings(
  { sampler, support, draws = 0, proposals, acceptanceRate, smallestPValue }: SamplerDiagnostics,
  settings: Settings,
  alpha: number,
): Warning[] {
  if (support === 1)
    return [
      {
        code: "singleAssignment",
        message:
          "Only the observed assignment leads to these decisions, so p is 1. Rules should have few possible values.",
      },
    ];
  if (sampler === "rejection" && draws < settings.draws) {
    const message = `Only ${draws} of ${proposals} proposals were accepted before \`maxProposals\`. The p-value is valid, but cannot fall below ${formatNumber(smallestPValue, 2)}. Try the \`sampler\` "mcmc".`;
    return [{ code: "proposalCap", message }];
  }
  if (acceptanceRate === 0)
    return [
      {
        code: "stuckChain",
        message:
          "The chain never moved, so the stages that the decisions read add nothing to the test. Try another `window`.",
      },
    ];
  if (smallestPValue <= alpha) return [];
  const cause = sampler === "rejection" || sampler === "mcmc" ? "draws" : "feasible assignments";
  return [
    {
      code: "cannotReject",
      message: `With so few ${cause} the p-value cannot fall below ${formatNumber(smallestPValue, 2)}, which exceeds alpha.`,
    },
  ];
}

export function describeSampler({
  sampler,
  support,
  logSupport = 0,
  draws,
  acceptanceRate = 0,
  monteCarloError,
}: SamplerDiagnostics): string {
  if (draws === undefined)
    return `exact, by ${sampler}, over ${support ?? `about 10^${Math.round(logSupport / Math.LN10)}`} feasible assignments`;
  return `${draws} draws by ${sampler}, ${formatNumber(100 * acceptanceRate, 3)}% accepted; Monte Carlo error ${formatNumber(monteCarloError, 2)}`;
}
