import type { Label } from "@selinf/core";
import type { History } from "../design/types.js";
import { gather } from "./levels.js";
import type { Trial } from "./trial.js";

/** Per cell: the sums of 1, z, y, z y and y², where z marks the units that were really treated. */
export const SUMS_PER_CELL = 5;

/**
 * A candidate assignment, changed in place. Only the free units move, between two arms. They fall into cells by stage,
 * group and hold-out mark, and each cell keeps sums over its treated units, from which any built-in statistic follows in
 * O(1) for any effect size.
 */
export class Assignment {
  readonly trial: Trial;
  readonly treated: number;
  readonly control: number;
  readonly free: number[];
  readonly arms: Int32Array;
  /** Where each unit's cell starts in `sums`; −1 for a frozen unit. */
  readonly cellOf: Int32Array;
  readonly sums: Float64Array;
  /** The same sums over all of a cell's units. */
  readonly totals: Float64Array;
  private readonly wasTreated: Uint8Array;
  private readonly centred: Float64Array;

  constructor(trial: Trial, free: number[], treated: number, control: number) {
    this.trial = trial;
    this.treated = treated;
    this.control = control;
    this.free = free;
    this.arms = trial.arms.codes.slice();
    this.wasTreated = Uint8Array.from(this.arms, (arm) => Number(arm === treated));
    this.centred = trial.outcome.map((value) => value - trial.centre);
    this.cellOf = new Int32Array(this.arms.length).fill(-1);
    const cells = gather(
      free,
      (unit) => `${trial.stageOf[unit]} ${trial.hasGroups && trial.groups.codes[unit]} ${trial.isHeldOut(unit)}`,
    );
    for (const [cell, units] of cells.entries()) for (const unit of units) this.cellOf[unit] = cell * SUMS_PER_CELL;
    this.sums = new Float64Array(cells.length * SUMS_PER_CELL);
    for (const unit of free) this.count(unit, 1);
    this.totals = this.sums.slice();
    this.reset();
  }

  private count(unit: number, sign: number): void {
    const { sums } = this;
    const at = this.cellOf[unit];
    const z = sign * this.wasTreated[unit];
    const y = this.centred[unit];
    sums[at] += sign;
    sums[at + 1] += z;
    sums[at + 2] += sign * y;
    sums[at + 3] += z * y;
    sums[at + 4] += sign * y * y;
  }

  /** Returns to the observed assignment. */
  reset(): void {
    this.arms.set(this.trial.arms.codes);
    this.sums.fill(0);
    for (const unit of this.free) if (this.wasTreated[unit]) this.count(unit, 1);
  }

  isFree(unit: number): boolean {
    return this.cellOf[unit] >= 0;
  }

  isTreated(unit: number): boolean {
    return this.arms[unit] === this.treated;
  }

  set(unit: number, treated: boolean): void {
    if (this.isTreated(unit) === treated) return;
    this.arms[unit] = treated ? this.treated : this.control;
    this.count(unit, treated ? 1 : -1);
  }

  /** Treats the first `count` of some free units and no others, without a branch that chance would make unpredictable. */
  treatFirst(units: Int32Array, count: number): void {
    const { arms, treated, control } = this;
    for (let i = 0; i < units.length; i++) {
      const unit = units[i];
      this.count(unit, Number(i < count) - Number(arms[unit] === treated));
      arms[unit] = i < count ? treated : control;
    }
  }

  /** The cells that hold the free ones among some units. */
  cellsOf(units: readonly number[]): Int32Array {
    return Int32Array.from(new Set(units.map((unit) => this.cellOf[unit]))).filter((at) => at >= 0);
  }

  labelsOf(units: readonly number[]): Label[] {
    return units.map((unit) => this.trial.arms.labels[this.arms[unit]]);
  }

  /** The outcomes that this assignment would have given, were the effect tau. */
  outcomesOf(units: readonly number[], tau: number): number[] {
    return units.map((unit) => this.trial.outcome[unit] + tau * (Number(this.isTreated(unit)) - this.wasTreated[unit]));
  }

  history(units: readonly number[], tau: number, decisions: readonly Label[]): History {
    const { trial } = this;
    const { covariates } = trial.design;
    return {
      units: [...units],
      arm: this.labelsOf(units),
      outcome: this.outcomesOf(units, tau),
      stage: units.map((unit) => trial.stages.of(unit)),
      group: trial.hasGroups ? units.map((unit) => trial.groups.of(unit)) : undefined,
      covariates: covariates && units.map((unit) => covariates[unit]),
      decisions: [...decisions],
    };
  }
}
