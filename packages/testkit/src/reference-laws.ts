import type { Law } from "@selinf/core";
// @ts-expect-error jstat ships no types, so this module is the only one to touch it.
import untyped from "jstat";

interface Distribution {
  cdf(x: number, ...parameters: number[]): number;
}

const jstat: Record<"normal" | "studentt" | "chisquare" | "centralF", Distribution> = untyped;

/**
 * The distribution function of an untilted law, from jstat, which shares no code with the laws that it checks.
 * It is good to about 1e-7, so it is no use far out in a tail.
 */
export function referenceCdf(law: Law, statistic: number): number {
  if (law.family === "normal") return jstat.normal.cdf(statistic, law.mean ?? 0, law.sd);
  if (law.family === "t") return jstat.studentt.cdf(statistic, law.df);
  if (law.family === "chi") return jstat.chisquare.cdf((statistic / (law.scale ?? 1)) ** 2, law.df);
  return jstat.centralF.cdf(statistic, law.df1, law.df2);
}
