import { type Context, InputError } from "@selinf/core";
import {
  crossVector,
  type DenseMatrix,
  multiplyVector,
  norm,
  selectColumns,
  selectRows,
  withWorkspace,
} from "@selinf/numerics";
import { type Design, gather, geometricGrid, makeFolds, solveLasso, splitDesign } from "@selinf/solvers";
import type { InitialFit } from "../common/initial-fit.js";
import { complementOf, scoresAt } from "./correction.js";
import type { MoceOptions } from "./options.js";

/** Two points per decade. */
const GRID = { from: 1e-8, to: 100, size: 21 };
/** The log-log slopes at which the two bias terms count as rising and as falling. */
const RISING = 1e-4;
const FALLING = -1e-5;

/** The left end of the first grid step whose slope of log size against log tau is accepted. */
function firstStep(sizeAt: (tau: number) => number, accept: (slope: number) => boolean, option: string): number {
  const grid = geometricGrid(GRID.from, GRID.to, GRID.size);
  let former = withWorkspace(() => sizeAt(grid[0]));
  for (let at = 1; at < grid.length; at++) {
    const size = withWorkspace(() => sizeAt(grid[at]));
    if (accept(Math.log(size / former) / Math.log(grid[at] / grid[at - 1]))) return grid[at - 1];
    former = size;
  }
  throw new InputError(
    "noSlope",
    `The slope rule finds no \`${option}\` in these data, as when the lasso is empty. Give a number.`,
    option,
  );
}

/**
 * Wang, Zhou, Tang and Song (2021), Algorithm 2. Its bias terms hold the unknown error of the lasso, for which this
 * takes the change in the fit when a fold is left out.
 */
export function ridgesBySlope(
  design: Design,
  fit: InitialFit,
  expanded: number[],
  { tauA: givenA, tauC: givenC, initial }: MoceOptions,
  context: Context,
): { tauA: number; tauC: number } {
  const others = complementOf(expanded, design);
  const parts = makeFolds(initial?.folds, design.n, context.random).map(
    (fold, at, all): { inside: DenseMatrix; outside: DenseMatrix; change: Float64Array } => {
      context.progress(at / all.length);
      const { coefficients } = withWorkspace(() => {
        const { gram, split } = splitDesign(design, fold);
        return solveLasso({ gram, linear: split(fit.response.y).linear }, new Float64Array(design.p).fill(fit.lambda));
      });
      const rows = selectRows(design.x, fold.heldOut);
      const change = gather(
        fit.coefficients.map((value, j) => value - coefficients[j]),
        expanded,
      );
      return { inside: selectColumns(rows, expanded), outside: selectColumns(rows, others), change };
    },
  );
  /** tau (S_EE + tau I)⁻¹ D, which is D less its ridge fit. */
  const insideBias = ({ inside, change }: (typeof parts)[number], tau: number): Float64Array =>
    crossVector(scoresAt(inside, tau, false, "tauA"), multiplyVector(inside, change)).map(
      (fitted, at) => change[at] - fitted,
    );
  const tauA =
    typeof givenA === "number"
      ? givenA
      : firstStep(
          (tau) => parts.reduce((sum, part) => sum + norm(insideBias(part, tau)), 0),
          (slope) => slope > RISING,
          "tauA",
        );
  if (typeof givenC === "number" || others.length === 0) return { tauA, tauC: typeof givenC === "number" ? givenC : 0 };
  const leaks = parts.map((part) => multiplyVector(part.inside, insideBias(part, Math.max(tauA, GRID.from))));
  const outsideBias = (tau: number): number =>
    parts.reduce(
      (sum, { outside }, at) => sum + norm(crossVector(scoresAt(outside, tau, false, "tauC"), leaks[at])),
      0,
    );
  return { tauA, tauC: firstStep(outsideBias, (slope) => slope <= FALLING, "tauC") };
}
