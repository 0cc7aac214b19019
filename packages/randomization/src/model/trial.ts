import { type Label, type TrialData, toMatrix } from "@selinf/core";
import { median } from "@selinf/numerics";
import { designError } from "../design/check-design.js";
import type { TrialDesign } from "../design/types.js";
import { Levels } from "./levels.js";

/** The data, matched to the design. Arms and groups are codes; stages are places in the design. */
export class Trial {
  readonly design: TrialDesign;
  readonly outcome: Float64Array;
  /** Subtracted from the outcomes, so that sums of squares do not cancel. */
  readonly centre: number;
  /** The outcomes' typical distance from the centre: the unit of tolerances. */
  readonly scale: number;
  readonly arms: Levels;
  readonly stages: Levels;
  readonly stageOf: Int32Array;
  readonly unitsOf: number[][];
  readonly isBinary: boolean;
  private readonly data: TrialData;
  private readonly groupLevels?: Levels;

  constructor(data: TrialData, design: TrialDesign) {
    this.data = data;
    this.design = design;
    this.outcome = data.outcome;
    this.centre = median(data.outcome);
    this.scale = data.outcome.reduce((sum, value) => sum + Math.abs(value - this.centre), 0) / data.outcome.length || 1;
    this.isBinary = data.outcome.every((value) => value === 0 || value === 1);
    this.arms = new Levels(data.arm, "arm");
    this.stages = new Levels(data.stage, "stage");
    this.groupLevels = data.group && new Levels(data.group, "group");
    const places = this.stagePlaces();
    this.stageOf = this.stages.codes.map((code) => places[code]);
    this.unitsOf = design.stages.map(() => []);
    for (const [unit, stage] of this.stageOf.entries()) this.unitsOf[stage].push(unit);
    if (design.covariates && toMatrix(design.covariates, { field: "design.covariates" }).rows !== data.outcome.length)
      throw designError(`\`design.covariates\` must have a row for each of the ${data.outcome.length} units.`);
  }

  private stagePlaces(): number[] {
    const { stages, design } = this;
    if (design.stages.length !== stages.labels.length)
      throw designError(
        `The design has ${design.stages.length} stages, but the data have ${stages.labels.length}: ${stages.listed()}.`,
      );
    const places: number[] = [];
    for (const [place, { stage }] of design.stages.entries()) {
      if (stage === undefined && !stages.areNumbers && stages.labels.length > 1)
        throw designError(
          `The stages ${stages.listed()} have no natural order. Give each stage of the design its \`stage\` label.`,
        );
      const code = stage === undefined ? place : stages.codeOf(stage);
      if (code in places)
        throw designError(
          `The design lists the stage "${stages.labels[code]}" twice, but a unit can be in one stage only.`,
        );
      places[code] = place;
    }
    return places;
  }

  get hasGroups(): boolean {
    return this.groupLevels !== undefined;
  }

  get groups(): Levels {
    if (this.groupLevels) return this.groupLevels;
    throw designError("The design speaks of groups, but the data have no `group`.");
  }

  isHeldOut(unit: number): boolean {
    return Boolean(this.data.holdOut?.[unit]);
  }

  stageLabel(place: number): Label {
    return this.stages.of(this.unitsOf[place][0]);
  }

  controlArm(given: Label | undefined = this.design.control): number {
    const { arms } = this;
    if (given !== undefined) return arms.codeOf(given);
    const named = arms.labels.findIndex((label) => /^(control|placebo|false|no)$/i.test(String(label)));
    if (named >= 0 || arms.areNumbers) return Math.max(named, 0);
    throw designError(`Give the design's \`control\` as one of the arms ${arms.listed()}.`);
  }

  treatedArm(given: Label | undefined = this.design.treated, control: number = this.controlArm()): number {
    const { arms } = this;
    const code = given === undefined ? 1 - control : arms.codeOf(given);
    if (code !== control && (given !== undefined || arms.labels.length === 2)) return code;
    throw designError(
      `Give the design's \`treated\` as an arm other than the control; the data have ${arms.listed()}.`,
    );
  }
}
