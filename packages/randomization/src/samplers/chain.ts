import type { Context, Random } from "@selinf/core";
import { mean } from "@selinf/numerics";
import type { Move } from "../mechanisms/law.js";
import type { Model, ModelStage } from "../model/model.js";
import type { Tally } from "./tally.js";

const REPORT_EVERY = 1024;
/** The Monte Carlo error comes from the means of this many stretches of the chain. */
const BATCHES = 20;

/** A reversible Metropolis chain on the feasible assignments, from the model's current one. */
export class Chain {
  /** The units that a step can move. */
  readonly movable: number[];
  private readonly model: Model;
  private readonly tau: number;
  private readonly random: Random;
  /** Stages that nothing else depends on, and so can be drawn afresh. */
  private readonly independent: ModelStage[];
  private readonly changed: number[] = [];
  private changes = 0;
  private readonly move: Move;

  constructor(model: Model, tau: number, random: Random) {
    const { state, stages, adaptive } = model;
    this.model = model;
    this.tau = tau;
    this.random = random;
    this.independent = stages.filter((stage) => !adaptive && !stage.isRead && stage.lawAt(tau).alwaysDraws);
    this.movable = stages.flatMap((stage) => (this.independent.includes(stage) ? [] : stage.free));
    this.move = (unit, treated): void => {
      if (state.isTreated(unit) === treated) return;
      state.set(unit, treated);
      this.changed[this.changes++] = unit;
    };
  }

  /** The part of the log weight that a change in one stage can alter: its own, and that of later adaptive ones. */
  private logWeightFrom(first: number): number {
    const { stages } = this.model;
    let log = 0;
    for (let place = first; place < stages.length && log > -Infinity; place++) {
      if (place === first || stages[place].adaptive) log += stages[place].lawAt(this.tau).logProbability();
    }
    return log;
  }

  /** Tries one move in a random stage; a fixed sweep would not be reversible. Returns the number of units that changed. */
  step(window: number): number {
    const { movable, random, tau } = this;
    const { stages, state } = this.model;
    if (movable.length === 0) return 0;
    const first = state.trial.stageOf[movable[Math.floor(random.uniform() * movable.length)]];
    const before = this.logWeightFrom(first);
    this.changes = 0;
    stages[first].lawAt(tau).propose(window, random, this.move);
    if (this.changes === 0) return 0;
    const rise = this.logWeightFrom(first) - before;
    let accepted = rise >= 0 || Math.log(random.uniform()) < rise;
    for (let place = first; accepted && place < stages.length; place++) accepted = stages[place].holds?.(tau) ?? true;
    if (accepted) return this.changes;
    for (let k = 0; k < this.changes; k++) state.set(this.changed[k], !state.isTreated(this.changed[k]));
    return 0;
  }

  refresh(): void {
    for (const stage of this.independent) stage.lawAt(this.tau).draw(this.random);
  }
}

function batchError(hits: Uint8Array): number {
  const count = Math.min(BATCHES, hits.length);
  const means = Array.from({ length: count }, (_, b) =>
    mean(hits.subarray((b * hits.length) / count, ((b + 1) * hits.length) / count)),
  );
  const centre = mean(means);
  return count < 2 ? 0.5 : Math.sqrt(mean(means.map((value) => (value - centre) ** 2)) / (count - 1));
}

/**
 * Besag and Clifford's (1989) serial scheme: the observed assignment takes a uniformly random place in the chain, which
 * runs from it in both directions. The p-value is then valid at any length, however slowly the chain mixes.
 */
export function sampleByChain(
  model: Model,
  tally: Tally,
  { draws, window, thin }: { draws: number; window: number; thin?: number },
  random: Random,
  { progress }: Context,
): void {
  const chain = new Chain(model, tally.tau, random);
  // By default about ten draws pass before every unit has had its turn.
  const steps = thin ?? Math.ceil(chain.movable.length / (10 * window));
  const turn = random.integer(draws + 1);
  const hits = new Uint8Array(draws);
  for (let draw = 0; draw < draws; draw++) {
    if (draw % REPORT_EVERY === 0) progress(draw / draws);
    if (draw === turn) model.state.reset();
    for (let step = 0; step < steps; step++) if (chain.step(window) > 0) tally.accepted++;
    chain.refresh();
    const value = model.statistic.value(tally.tau);
    tally.addDraw(value);
    hits[draw] = Number(tally.reaches(value));
  }
  tally.proposals = draws * steps;
  tally.chainError = batchError(hits);
  model.state.reset();
}
