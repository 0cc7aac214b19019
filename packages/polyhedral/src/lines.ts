import { nameOf, type RegressionData, type Slice, studentized } from "@selinf/core";
import { type Cholesky, crossVector, dot, type Interval, mapAffine, multiplyVector } from "@selinf/numerics";
import {
  type Design,
  gather,
  type Noise,
  type PreparedResponse,
  type RobustError,
  type RobustUnits,
  scatter,
  withShiftedResponse,
} from "@selinf/solvers";

/** What every Gaussian selector of this package hands to its conditioning. */
export interface GaussianSelection {
  /** The chosen columns. */
  readonly selected: number[];
  /** The centred and scaled predictors. */
  readonly design: Design;
  /** The centred response. */
  readonly response: PreparedResponse;
  /** Sigma, and where it came from. */
  readonly noise: Noise;
  /** Set if the errors are to be robust. Default: they are not. */
  readonly robust?: {
    /** The clusters, or else the rows. */
    readonly units: RobustUnits;
    /** The columns that are in every model. */
    readonly forced: number[];
  };
}

/** A direction d along which the response moves, as the fits see it. */
export interface Direction {
  /** X'd/n. */
  readonly cross: Float64Array;
  /** The root mean square of d, the scale of all slopes. */
  readonly size: number;
}

/**
 * The line y + t d along which one least-squares coefficient grows by t and all that is independent of it stays put.
 * With K the inverse Gram matrix of the model's columns, d = X K e_j / K_jj. Units are those of the prepared design.
 */
export interface TargetLine {
  readonly column: number;
  readonly columns: readonly number[];
  /** d as a combination of `columns`. */
  readonly weights: Float64Array;
  readonly estimate: number;
  /** The root mean square of d, which is 1/√K_jj. */
  readonly size: number;
  /** With robust errors: the estimate's. */
  readonly error?: RobustError;
  /** With robust errors: the direction that takes the place of d, where it differs. It moves every column's correlation. */
  readonly tilted?: Float64Array;
}

/** The line of `columns[position]` in the model of `columns`, whose Gram matrix has the given factor. */
export function targetLine(
  columns: readonly number[],
  factor: Pick<Cholesky, "solve">,
  position: number,
  linear: Float64Array,
): TargetLine {
  const row = factor.solve(scatter([position], [1], columns.length));
  const diagonal = row[position];
  const estimate = dot(row, gather(linear, columns));
  return {
    column: columns[position],
    columns,
    weights: row.map((value) => value / diagonal),
    estimate,
    size: 1 / Math.sqrt(diagonal),
  };
}

export function lineDirection(design: Design, { columns, weights, size, tilted }: TargetLine): Direction {
  return tilted ? givenDirection(design, tilted) : { cross: design.gram.multiply(columns, weights), size };
}

export function givenDirection({ x, n }: Design, direction: Float64Array): Direction {
  return { cross: crossVector(x, direction).map((value) => value / n), size: Math.sqrt(dot(direction, direction) / n) };
}

/** The direction itself, with an entry per row. */
export function lineVector({ x, p }: Design, { columns, weights, tilted }: TargetLine): Float64Array {
  return tilted ?? multiplyVector(x, scatter(columns, weights, p));
}

/** The standard deviation of the line's estimate. */
export function lineSd({ design, noise }: GaussianSelection, line: TargetLine): number {
  return line.error?.standardError ?? noise.sigma / (line.size * Math.sqrt(design.n));
}

/** In standard errors. Rounding moves an edge far less than this, and continuous data come this near once in 1e8. */
const ON_EDGE = 1e-9;

/** The slice, in the user's units, of a line whose region is known as offsets t, inside `window` if one is given. */
export function lineSlice(
  data: RegressionData,
  selection: GaussianSelection,
  line: TargetLine,
  offsets: Interval[],
  window?: Interval,
): Slice<RegressionData> {
  const { design, noise } = selection;
  const scale = design.scales[line.column];
  const observed = line.estimate / scale;
  const sd = lineSd(selection, line) / scale;
  const slice: Slice<RegressionData> = {
    name: nameOf(design, line.column),
    index: line.column,
    observed,
    law: { family: "normal", sd },
    // Ties on both sides leave the observed point alone, which `selective` reports as a tie.
    region: offsets.length > 0 ? mapAffine(offsets, observed, 1 / scale) : [[observed, observed]],
    searched: window && mapAffine([window], observed, 1 / scale)[0],
    edgeTolerance: ON_EDGE * sd,
    dataAt(value: number): RegressionData {
      return withShiftedResponse(
        data,
        design,
        lineVector(design, line).map((entry) => (value - observed) * scale * entry),
      );
    },
  };
  const df = line.error?.df ?? (noise.rule === "fullT" ? noise.df : undefined);
  if (df === undefined) return slice;
  return { ...slice, ...studentized(observed, sd, df) };
}

export const PARTIAL_TARGET =
  "The least-squares coefficient of each selected variable, in the model of the selected variables.";
