import type { Context, Random } from "@selinf/core";
import { TIE } from "../model/contrast.js";
import { type Model, withoutDecisions } from "../model/model.js";
import type { Margin } from "../model/rules.js";
import { enumerate } from "../samplers/enumerate.js";
import { propose } from "../samplers/rejection.js";
import type { Step } from "./steps.js";

/** The three masses that change along the line. */
const [TOTAL, GREATER, LESS] = [0, 1, 2];

/** Weights that come and go along the line of effect sizes. */
class Sweep {
  private readonly places: number[] = [];
  private readonly weights: number[] = [];
  private readonly kinds: number[] = [];
  /** Each mass and its rounding error: when nearly all has left again, the rest must still be accurate. */
  private readonly masses = new Float64Array(6);

  private change(kind: number, weight: number): void {
    const before = this.masses[kind];
    const after = before + weight;
    const taken = after - before;
    this.masses[kind + 3] += before - (after - taken) + (weight - taken);
    this.masses[kind] = after;
  }

  private mark(place: number, kind: number, weight: number): void {
    if (place === -Infinity) this.change(kind, weight);
    if (!Number.isFinite(place)) return;
    this.places.push(place);
    this.weights.push(weight);
    this.kinds.push(kind);
  }

  cover(kind: number, [from, to]: [number, number], weight: number): void {
    if (!(from < to)) return;
    this.mark(from, kind, weight);
    this.mark(to, kind, -weight);
  }

  /** Places that agree but for rounding are one place, so isolated points are passed over. */
  steps(scale: number): Step[] {
    const { places, masses } = this;
    const steps: Step[] = [];
    let from = -Infinity;
    const close = (to: number): void => {
      const share = (kind: number): number =>
        Math.min(1, (masses[kind] + masses[kind + 3]) / (masses[TOTAL] + masses[TOTAL + 3]));
      steps.push({ from, to, greater: share(GREATER), less: share(LESS) });
      from = to;
    };
    for (const event of Uint32Array.from(places.keys()).sort((a, b) => places[a] - places[b])) {
      if (places[event] - from > TIE * Math.max(scale, Math.abs(places[event]))) close(places[event]);
      this.change(this.kinds[event], this.weights[event]);
    }
    close(Infinity);
    return steps;
  }
}

/** Cuts a range down to where a margin holds, from its values at 0 and at `scale`. */
function narrow(
  [from, to]: [number, number],
  atZero: number,
  atScale: number,
  strict: boolean,
  scale: number,
): [number, number] {
  const rise = atScale - atZero;
  if (Math.abs(rise) <= TIE * scale)
    return (strict ? atZero > TIE * scale : atZero >= -TIE * scale) ? [from, to] : [0, 0];
  const root = (-atZero * scale) / rise;
  return rise > 0 ? [Math.max(from, root), to] : [from, Math.min(to, root)];
}

/**
 * The exact step function of the p-values when everything is linear in tau: each assignment is feasible on one interval
 * and passes the observed statistic at one point. It takes every assignment, or else `sampled.proposals` random ones.
 */
export function wholeLineSteps(
  model: Model,
  margins: Margin[],
  sampled: { proposals: number; random: Random } | undefined,
  context: Context,
): Step[] {
  const { statistic, state, stages } = model;
  const { scale } = state.trial;
  const [observedAtZero, observedAtScale] = [statistic.value(0), statistic.value(scale)];
  const logObserved = stages.reduce((log, stage) => log + stage.lawAt(0).logProbability(), 0);
  const sweep = new Sweep();
  const record = (weight: number): void => {
    let feasible: [number, number] = [-Infinity, Infinity];
    for (const { value, strict } of margins) feasible = narrow(feasible, value(0), value(scale), strict, scale);
    const [atZero, atScale] = [statistic.value(0) - observedAtZero, statistic.value(scale) - observedAtScale];
    sweep.cover(TOTAL, feasible, weight);
    sweep.cover(GREATER, narrow(feasible, atZero, atScale, false, scale), weight);
    sweep.cover(LESS, narrow(feasible, -atZero, -atScale, false, scale), weight);
  };
  const [unconditional, anywhere] = [withoutDecisions(model), [{ tau: 0 }]];
  if (sampled) {
    record(1);
    for (let made = 0; made < sampled.proposals; made++) {
      context.progress(made / sampled.proposals);
      if (propose(unconditional, anywhere, sampled.random).length > 0) record(1);
    }
    state.reset();
  } else
    enumerate(unconditional, anywhere, false, context, (_, logWeight) => record(Math.exp(logWeight - logObserved)));
  return sweep.steps(scale);
}
