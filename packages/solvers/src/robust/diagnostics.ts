import { describeRow, formatNumber, type Warning } from "@selinf/core";
import { allocate, dot, largestSize, lawTails, squareEach, withWorkspace } from "@selinf/numerics";
import { type Design, type PreparedResponse, quoteColumn } from "../design/design.js";
import { HatMatrix } from "./hat-matrix.js";
import { FITTED_EXACTLY } from "./jackknife.js";

/** What a method offers against errors that are not independent, equal and normal, and what is already in use. */
export interface Remedies {
  /** Which of these the method has, with the options in use. Default: none. */
  readonly offers?: readonly ("robust" | "clusters" | "caseWeights")[];
  /** What the analysis already allows for. Default: neither. */
  readonly uses?: "robust" | "clusters";
}

/** With fewer residual degrees of freedom, the residuals say too little. */
const MIN_DF = 10;
/** The three levels add up to false alarms on about 1% of clean data. */
const VARIANCE = { ratio: 1.25, level: 0.005 };
const TAIL_LEVEL = 0.002;
const SERIAL = { least: 0.05, deviations: 3 };
const MAX_DF = 1e6;
/** A residual below this share of the response is rounding. */
const EXACT_FIT = 1e-10;

const ADVICE = {
  robust: "Use `robust`.",
  caseWeights: "If the variances are known, give their inverses as `caseWeights`.",
  clusters: "Give `clusters`: the groups, or 20 or more blocks of time.",
};

/** The residuals e of the final model. */
interface Residuals {
  readonly values: Float64Array;
  /** 1 on the rows that the model does not fit exactly, and 0 on the others. */
  readonly free: Float64Array;
  /** q = e²/(1 − leverage) on the free rows, and 0 on the others. */
  readonly squares: Float64Array;
  readonly df: number;
}

/**
 * The mean of q weighted by `shares`, an estimate's squared contrast, over its plain mean: the sandwich variance over
 * the usual one. Its chance comes from a chi-square with the same skewness.
 */
function varianceRatio({ free, squares }: Residuals, shares: Float64Array): { ratio: number; chance(): number } {
  const [count, total] = [dot(free, free), dot(shares, free)];
  const ratio = (dot(shares, squares) * count) / (total * dot(free, squares));
  const chance = (): number => {
    let [second, third] = [0, 0];
    for (let i = 0; i < free.length; i++) {
      const deviation = free[i] * (shares[i] / total - 1 / count);
      second += deviation * deviation;
      third += deviation * deviation * deviation;
    }
    const df = Math.min(MAX_DF, second ** 3 / third ** 2);
    return lawTails({ family: "chi", df }, Math.sqrt(df + (ratio - 1) * Math.sqrt(df / second))).sf;
  };
  return { ratio, chance };
}

function unequalVariance(
  design: Design,
  columns: readonly number[],
  hat: HatMatrix,
  residuals: Residuals,
): string | undefined {
  const lead = Number(design.intercept);
  const shares = allocate(design.n);
  let worst: { column: number; ratio: number } | undefined;
  for (let at = lead; at < hat.kept.length; at++) {
    const { ratio, chance } = varianceRatio(residuals, squareEach(hat.contrast(at, shares)));
    if (ratio > (worst?.ratio ?? VARIANCE.ratio) && chance() < VARIANCE.level / (hat.kept.length - lead)) {
      worst = { column: columns[hat.kept[at] - lead], ratio };
    }
  }
  return (
    worst &&
    `The errors vary more in the rows that bear on ${quoteColumn(design, worst.column)}, so its standard error is about ${formatNumber(Math.sqrt(worst.ratio), 2)} times too small, and others may be too.`
  );
}

/** The largest externally studentised residual, against Bonferroni's bound. */
function heavyTails({ n, rowWeights }: Design, { values, squares, df }: Residuals): string | undefined {
  const at = squares.indexOf(largestSize(squares));
  const rest = dot(values, values) - squares[at];
  const size = rest > 0 ? Math.sqrt((squares[at] * (df - 1)) / rest) : Infinity;
  if (size < Infinity && 2 * n * lawTails({ family: "t", df: df - 1 }, size).sf >= TAIL_LEVEL) return undefined;
  return `The residual of ${describeRow(rowWeights?.rows[at] ?? at)} is far too large for normal errors, so the result is only approximate. Check that row.`;
}

/** A response that is sorted within a few groups turns back in no more than this share of its rows. */
const SORTED_BREAKS = 0.03;

/** Residuals of a sorted response always follow each other, which says nothing of the errors. */
function autocorrelation(y: Float64Array, { values }: Residuals): string | undefined {
  const lagged = dot(values.subarray(1), values.subarray(0, -1)) / dot(values, values);
  if (lagged <= Math.max(SERIAL.least, SERIAL.deviations / Math.sqrt(values.length))) return undefined;
  const breaks = (sign: number): number => y.filter((value, i) => i > 0 && sign * (value - y[i - 1]) < 0).length;
  if (Math.min(breaks(1), breaks(-1)) <= SORTED_BREAKS * y.length) return undefined;
  return `The residuals of neighbouring rows are correlated (${formatNumber(lagged, 2)}), as with repeated measures or a time series, so p-values may be far too small.`;
}

/**
 * Checks the residuals of least squares on the final `columns` for unequal variances, an outlier and serial correlation.
 * It changes no number. `y` is the response as the user gave it. Clusters whose rows are scattered cannot be seen.
 */
export function residualWarnings(
  design: Design,
  response: Pick<PreparedResponse, "y">,
  y: Float64Array,
  columns: readonly number[],
  { offers = [], uses }: Remedies = {},
): Warning[] {
  if (columns.length === 0 || uses === "clusters" || design.n - Number(design.intercept) - columns.length < MIN_DF)
    return [];
  const warning = (code: string, seen: string | undefined, ...wanted: NonNullable<Remedies["offers"]>): Warning[] => {
    const advice = wanted.filter((remedy) => offers.includes(remedy)).map((remedy) => ADVICE[remedy]);
    return seen ? [{ code, message: [seen, ...advice].join(" ") }] : [];
  };
  return withWorkspace((): Warning[] => {
    const hat = HatMatrix.of(design, columns);
    const values = hat.residual(response.y);
    if (dot(values, values) <= EXACT_FIT ** 2 * dot(response.y, response.y)) return [];
    const leverages = hat.leverages();
    const [free, squares] = [allocate(design.n), allocate(design.n)];
    for (let i = 0; i < design.n; i++) {
      if (1 - leverages[i] <= FITTED_EXACTLY) continue;
      free[i] = 1;
      squares[i] = (values[i] * values[i]) / (1 - leverages[i]);
    }
    const residuals = { values, free, squares, df: design.n - hat.kept.length };
    const serial = warning("autocorrelation", autocorrelation(y, residuals), "clusters");
    if (uses) return serial;
    return [
      ...warning("unequalVariance", unequalVariance(design, columns, hat, residuals), "robust", "caseWeights"),
      ...warning("heavyTails", heavyTails(design, residuals), "robust"),
      ...serial,
    ];
  });
}
