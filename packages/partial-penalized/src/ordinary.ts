import { axpy, Cholesky, ConvergenceError, column, createMatrix, type DenseMatrix, lawTails } from "@selinf/numerics";
import { type Design, usedColumns } from "@selinf/solvers";
import type { Hypothesis } from "./hypothesis.js";
import type { Fit, Model } from "./model.js";
import type { Settings } from "./options.js";
import { estimatesDispersion, waldTest } from "./statistics.js";

/** The test of the same hypothesis in the unpenalised model of all columns. It assumes no sparsity, and has less power. */
export interface OrdinaryTest {
  /** Wald's statistic, on the scale of a chi-square. */
  statistic: number;
  /** The upper tail: of the F law where the dispersion is estimated, and otherwise of the chi-square. */
  pValue: number;
  /** Its natural logarithm. */
  logPValue: number;
  /** The rows less the coefficients. */
  residualDf: number;
  /** The variance, or its ratio to the family's. */
  dispersion: number;
  /** The left-hand side of each equation. */
  estimate: number[];
  /** Its covariance, by rows. */
  covariance: number[][];
}

/** Least squares is exact with any rows to spare, but a likelihood's tests need several rows per coefficient. */
const SPARE_ROWS = 10;
const ROWS_PER_COEFFICIENT = 5;
/** Beyond this, the fit of all columns would cost far more than the test that it stands beside. */
const MAX_COLUMNS = 500;

/** X'X of any intercept and the given columns, which are orthogonal to it. */
function sumsOfProducts({ gram, n, intercept }: Design, columns: number[]): DenseMatrix {
  const lead = Number(intercept);
  const block = gram.block(columns, columns);
  const out = createMatrix(lead + columns.length, lead + columns.length);
  out.data.fill(n, 0, lead);
  for (let j = 0; j < columns.length; j++) axpy(n, column(block, j), column(out, lead + j).subarray(lead));
  return out;
}

/** Undefined if there are no rows to spare, or the model of all columns has no finite fit. `model` is the full one. */
export function ordinaryTest(
  design: Design,
  hypothesis: Hypothesis,
  model: Model,
  settings: Settings,
): OrdinaryTest | undefined {
  const { tested } = hypothesis;
  const candidates = [...tested, ...usedColumns(design).filter((j) => !tested.includes(j))];
  const size = candidates.length + Number(design.intercept);
  const needed = settings.family === "gaussian" ? size + SPARE_ROWS : size * ROWS_PER_COEFFICIENT;
  if (design.n < needed || candidates.length > MAX_COLUMNS) return undefined;
  // For least squares this one factor gives the rank, the fit and the covariance.
  const { factor, kept } = Cholesky.ofIndependent(sumsOfProducts(design, candidates));
  const lead = Number(design.intercept);
  const columns = kept.slice(lead).map((i) => candidates[i - lead]);
  const support = columns.slice(tested.length).map((j) => model.others.indexOf(j));
  let fit: Fit;
  try {
    fit = model.fromFactor(support, factor) ?? model.unpenalized(support);
  } catch (error) {
    if (error instanceof ConvergenceError) return undefined;
    throw error;
  }
  if (fit.diverges && model.separated(support).some((j) => tested.includes(j))) return undefined;
  const final = { coefficients: model.expand(fit), columns, point: model.pointAt(fit) };
  const information = settings.family === "gaussian" ? factor : undefined;
  const { wald, dispersion, estimate, covariance } = waldTest(design, hypothesis, final, settings, 0, information);
  const residualDf = design.n - columns.length - Number(design.intercept);
  const df = estimate.length;
  const { sf, logSf } = estimatesDispersion(settings)
    ? lawTails({ family: "f", df1: df, df2: residualDf }, wald.statistic / df)
    : { sf: wald.pValue, logSf: wald.logPValue };
  return { statistic: wald.statistic, pValue: sf, logPValue: logSf, residualDf, dispersion, estimate, covariance };
}
