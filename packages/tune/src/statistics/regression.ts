import { type DenseMatrix, describeRow, InputError } from "@selinf/core";
import { QR } from "@selinf/numerics";
import type { Scanner } from "../calibrations/monte-carlo.js";
import { differenceVariance } from "../noise.js";
import type { Settings } from "../options.js";
import { type Series, sliceRows } from "../series.js";
import { sumOfSquares } from "../sums.js";
import { type Statistic, standardised } from "./statistic.js";

/** A residual sum of squares below this share of the response's is an exact fit, but for rounding. */
const EXACT_FIT = 1e-28;

/** Least squares on stretches of one regression. Both statistics ignore the design's basis, so it is made orthonormal. */
class WindowFits {
  readonly basis: DenseMatrix;
  private readonly y: Float64Array;

  constructor({ values, x }: Series, h: number) {
    if (!x)
      throw new InputError("missingField", "This statistic tests a regression, so the data need covariates `x`.", "x");
    if (h <= x.columns) {
      const message = `\`window\` must exceed the ${x.columns} columns of the regression, but is ${h}. The statistic "score" has no such limit.`;
      throw new InputError("outOfRange", message, "window");
    }
    const qr = new QR(x);
    if (qr.rank < x.columns)
      throw new InputError("rankDeficient", "The columns of `x` are collinear. Leave one out.", "x");
    this.basis = qr.basis();
    this.y = values.data;
  }

  factor(start: number, end: number): QR {
    const qr = new QR(sliceRows(this.basis, start, end));
    if (qr.rank === this.basis.columns) return qr;
    const message = `The columns of \`x\` are collinear from ${describeRow(start)} to ${describeRow(end - 1)}. Use a larger \`window\`, or leave out a column that is constant there.`;
    throw new InputError("rankDeficient", message, "x");
  }

  fit(start: number, end: number): { coefficients: Float64Array; residual: Float64Array; rss: number } {
    const qr = this.factor(start, end);
    const y = this.y.subarray(start, end);
    const residual = qr.residual(y);
    const rss = sumOfSquares(residual);
    return { coefficients: qr.solve(y), residual, rss: rss > EXACT_FIT * y.length * sumOfSquares(y) ? rss : 0 };
  }
}

/** From prefix sums of x y to the sum of squares that the fit on each stretch of one length explains, ‖R⁻ᵀ X'y‖². */
function explainer(fits: WindowFits, length: number): (sums: Float64Array) => Float64Array {
  const { rows, columns: d } = fits.basis;
  const out = new Float64Array(rows - length + 1);
  const factors = new Float64Array(out.length * d * d);
  for (let start = 0; start < out.length; start++)
    factors.set(fits.factor(start, start + length).upper().data, start * d * d);
  const solved = new Float64Array(d);
  return (sums) => {
    for (let start = 0; start < out.length; start++) {
      let explained = 0;
      for (let j = 0, top = start * d * d; j < d; j++, top += d) {
        let rest = sums[(start + length) * d + j] - sums[start * d + j];
        for (let k = 0; k < j; k++) rest -= factors[top + k] * solved[k];
        solved[j] = rest / factors[top + j];
        explained += solved[j] * solved[j];
      }
      out[start] = explained;
    }
    return out;
  };
}

function chowScanner(fits: WindowFits, h: number): Scanner {
  const { rows: n, columns: d, data: x } = fits.basis;
  const [explainHalves, explainWindows] = [explainer(fits, h), explainer(fits, 2 * h)];
  const [sums, squares] = [new Float64Array((n + 1) * d), new Float64Array(n + 1)];
  const out = new Float64Array(n - 2 * h + 1);
  return (y) => {
    for (let i = 0; i < n; i++) {
      squares[i + 1] = squares[i] + y[i] * y[i];
      for (let j = 0; j < d; j++) sums[(i + 1) * d + j] = sums[i * d + j] + x[i + j * n] * y[i];
    }
    const [halves, windows] = [explainHalves(sums), explainWindows(sums)];
    for (let at = 0; at < out.length; at++) {
      const apart = halves[at] + halves[at + h];
      const rss = squares[at + 2 * h] - squares[at] - apart;
      out[at] = Math.sqrt(Math.abs(((apart - windows[at]) * (2 * h - 2 * d)) / rss));
    }
    return out;
  };
}

/** √(d F), for Chow's F test of one regression against one on each half. */
export function chow(series: Series, { window: h }: Settings): Statistic {
  const fits = new WindowFits(series, h);
  const { rows, columns } = fits.basis;
  return {
    at(position): number {
      const apart = fits.fit(position - h, position).rss + fits.fit(position, position + h).rss;
      const gain = Math.max(0, fits.fit(position - h, position + h).rss - apart);
      return Math.sqrt(standardised(gain, apart / (2 * h - 2 * columns)));
    },
    dimension: columns,
    accuracy: "exact",
    assumptions: ["a linear model with independent normal errors in each segment", "fixed covariates"],
    resampling: { length: rows, scanner: () => chowScanner(fits, h) },
  };
}

/** The difference of the halves' coefficients, weighted by X'X/n of the whole series, which in the basis is I/n. */
export function waldRegression(series: Series, { window: h }: Settings): Statistic {
  const fits = new WindowFits(series, h);
  const { rows, columns } = fits.basis;
  const message =
    'This statistic can confirm false changes three times as often as alpha at usual window sizes. "chow" is exact.';
  return {
    at(position): number {
      const [before, after] = [position - h, position].map((start) => fits.fit(start, start + h).coefficients);
      const { residual, rss } = fits.fit(position - h, position + h);
      const distance = sumOfSquares(after.map((value, j) => value - before[j])) / rows;
      return rss === 0 ? 0 : Math.sqrt(standardised((h / 2) * distance, differenceVariance(residual)));
    },
    dimension: columns,
    accuracy: "asymptotic",
    assumptions: ["independent errors", "identically distributed covariates, few beside the window"],
    warnings: [{ code: "missesLevel", message }],
  };
}
