import { InputError } from "@selinf/core";
import { type Design, factorColumns, type PreparedResponse } from "@selinf/solvers";
import { TIED } from "../line-rows.js";
import { afterEntry, coefficientsOf, type PathAction, type PathKind, type PathState, stateOf } from "./state.js";

/** A step that was taken. */
export interface PathStep extends PathAction {
  /** The penalty at which it happens; for forward stepwise, the root of the fall in RSS/n. */
  readonly knot: number;
  /** Under a size penalty: whether the step improved the criterion. */
  readonly gain?: boolean;
}

/** When a path stops. */
export interface PathPlan {
  readonly kind: PathKind;
  readonly forced: number[];
  readonly steps: number;
  /** A step is a gain if the root of its fall in RSS/n exceeds `threshold`; so many `rises` in a row end the path. */
  readonly stop?: { threshold: number; rises: number };
}

/** A path with all that its regions need. */
export interface Path {
  readonly plan: PathPlan;
  readonly steps: PathStep[];
  /** Before each step, and after the last. */
  readonly states: PathState[];
  /** The steps that make the final model: all but the rises that ended the path. */
  readonly kept: number;
  /** The knot of the step that would have come next; 0 at the end of the path. */
  readonly nextKnot: number;
}

/** The step with the largest knot; a tie goes to the lowest column. */
function nextStep(kind: PathKind, state: PathState, spread: number): PathStep | undefined {
  const { projection, signs } = state;
  const a = state.response.values;
  const b = state.equiangular.values;
  let best: PathStep | undefined;
  let bar = -Infinity;
  for (let column = 0; column < a.length; column++) {
    const length = projection.lengths[column];
    if (length === 0) continue;
    const sign = a[column] < -TIED * spread * length ? -1 : 1;
    const divisor = kind === "forwardStepwise" ? length : 1 - sign * b[column];
    const knot = Math.abs(a[column]) / divisor;
    if (!(divisor > 0 && knot > bar)) continue;
    best = { column, sign, knot };
    bar = knot + (TIED * spread * length) / divisor;
  }
  if (kind !== "lassoPath") return best;
  const { levels, rates } = coefficientsOf(state);
  for (const [m, column] of projection.columns.entries()) {
    const knot = -levels[m] / rates[m];
    if (signs[m] * levels[m] < 0 && knot > (best?.knot ?? 0)) best = { column, sign: 0, knot };
  }
  return best;
}

function afterDeletion({ gram }: Design, { linear }: PreparedResponse, state: PathState, column: number): PathState {
  const { columns } = state.projection;
  const stays = (_: number, m: number): boolean => columns[m] !== column;
  return stateOf(gram, linear, columns.filter(stays), state.signs.filter(stays));
}

/** The unexplained share of the response is a difference of squares, so below this it is rounding. */
const EXACT_FIT = 1e-12;

function fitsExactly({ response }: PathState, spread: number): boolean {
  return response.scores.reduce((left, score) => left - score * score, spread ** 2) <= EXACT_FIT * spread ** 2;
}

function exhausted(step: number, spread: number): InputError {
  if (spread === 0) return new InputError("constantResponse", "`y` is constant, so no column can be chosen.", "y");
  const advice = step > 0 ? `Ask for at most ${step} step${step === 1 ? "" : "s"}.` : "Check the data.";
  const message = `Step ${step + 1} has nothing to choose by: the columns fit \`y\` exactly. ${advice}`;
  return new InputError("nothingToExplain", message, "steps");
}

/** Runs a path until its plan or its columns end. */
export function followPath(
  design: Design,
  response: PreparedResponse,
  plan: PathPlan,
  progress?: (fraction: number) => void,
): Path {
  const { kind, forced, stop } = plan;
  const { spread } = response;
  if (forced.length > 0) factorColumns(design, forced, design.gram.block(forced, forced), "they cannot all be forced");
  let state = stateOf(
    design.gram,
    response.linear,
    forced,
    forced.map(() => 0),
  );
  const states = [state];
  const steps: PathStep[] = [];
  let rises = 0;
  let step = nextStep(kind, state, spread);
  for (; step && steps.length < plan.steps && rises !== stop?.rises; step = nextStep(kind, state, spread)) {
    progress?.(steps.length / plan.steps);
    if (step.sign === 0) {
      state = afterDeletion(design, response, state, step.column);
    } else {
      const fall = Math.abs(state.response.values[step.column]) / state.projection.lengths[step.column];
      if (fall <= TIED * spread && fitsExactly(state, spread)) throw exhausted(steps.length, spread);
      if (stop) step = { ...step, gain: fall > stop.threshold };
      state = afterEntry(state, step);
    }
    rises = step.gain === false ? rises + 1 : 0;
    steps.push(step);
    states.push(state);
  }
  return { plan, steps, states, kept: steps.length - (rises === stop?.rises ? rises : 0), nextKnot: step?.knot ?? 0 };
}
