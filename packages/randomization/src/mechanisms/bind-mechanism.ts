import type { Label } from "@selinf/core";
import { checkMechanism, designError } from "../design/check-design.js";
import type { BernoulliMechanism, Mechanism, ResponseAdaptiveMechanism, Stage } from "../design/types.js";
import type { Assignment } from "../model/assignment.js";
import { Contrast } from "../model/contrast.js";
import { gather } from "../model/levels.js";
import type { Trial } from "../model/trial.js";
import { coinLaws } from "./coins.js";
import { customLaw } from "./custom.js";
import type { BoundMechanism, StageLaw } from "./law.js";
import { permutationLaw } from "./permutation.js";
import { rerandomizedLaw } from "./rerandomized.js";

type Fixed = Exclude<Mechanism, ResponseAdaptiveMechanism>;

/** From the chance of treatment to the chance of each arm, by code. */
function twoArmChances(trial: Trial): (probability: number) => number[] {
  if (trial.arms.labels.length !== 2)
    throw designError(
      `This mechanism is for two arms, but the data have ${trial.arms.listed()}. Use "bernoulli" with \`probabilities\`.`,
    );
  const treated = trial.treatedArm();
  return (probability) => (treated === 0 ? [probability, 1 - probability] : [1 - probability, probability]);
}

function chancesOf({ probability = 0, probabilities }: BernoulliMechanism, trial: Trial): number[] {
  if (!probabilities) return twoArmChances(trial)(probability);
  const total = Object.values(probabilities).reduce((sum, chance) => sum + chance);
  return trial.arms.labels.map((label) => (Object.hasOwn(probabilities, label) ? probabilities[label] / total : 0));
}

function fixedLaw(mechanism: Fixed, state: Assignment, units: number[], adaptive: boolean): StageLaw {
  const { trial } = state;
  if ("sample" in mechanism) return customLaw(mechanism, state, units, adaptive);
  switch (mechanism.type) {
    case "complete":
      return permutationLaw(state, [units], adaptive);
    case "stratified": {
      const strata = mechanism.strata ?? trial.groups.codes;
      if (strata.length !== trial.outcome.length)
        throw designError(`\`strata\` must have a label for each of the ${trial.outcome.length} units.`);
      return permutationLaw(
        state,
        gather(units, (unit) => String(strata[unit])),
        adaptive,
      );
    }
    case "bernoulli":
      return coinLaws(state, units)(chancesOf(mechanism, trial));
    case "rerandomized":
      return rerandomizedLaw(mechanism, fixedLaw(mechanism.base, state, units, adaptive), state, units);
  }
}

function responseAdaptive(
  { slope, clip = [0, 1] }: ResponseAdaptiveMechanism,
  place: number,
  state: Assignment,
): BoundMechanism {
  const { trial } = state;
  const units = trial.unitsOf[place];
  const [chances, coins] = [twoArmChances(trial), coinLaws(state, units)];
  const lawOf = (probability: number): StageLaw => coins(chances(Math.min(clip[1], Math.max(clip[0], probability))));
  const lead = new Contrast(
    state,
    "difference",
    trial.unitsOf.slice(0, place).flat(),
    trial.treatedArm(),
    trial.controlArm(),
  );
  // The frozen arms are likeliest when the chance of treatment is the share of them that were treated.
  const frozen = units.filter((unit) => !state.isFree(unit));
  const share = frozen.filter((unit) => state.arms[unit] === trial.treatedArm()).length / (frozen.length || 1);
  return {
    lawAt: (tau) => lawOf(1 / (1 + Math.exp(-slope * lead.value(tau)))),
    adaptive: true,
    bySums: true,
    logFrozenBound: lawOf(share).logFrozen,
  };
}

/** Binds the mechanism of the stage at `place`. `decisions` are those taken before it. */
export function bindMechanism(
  mechanism: Stage["mechanism"],
  place: number,
  state: Assignment,
  decisions: readonly Label[],
): BoundMechanism {
  const { unitsOf } = state.trial;
  if (typeof mechanism !== "function") {
    if ("type" in mechanism && mechanism.type === "responseAdaptive") return responseAdaptive(mechanism, place, state);
    const law = fixedLaw(mechanism, state, unitsOf[place], false);
    const bySums = !("sample" in mechanism) && mechanism.type !== "rerandomized";
    return { lawAt: () => law, adaptive: false, bySums, logFrozenBound: law.logFrozen };
  }
  const earlier = unitsOf.slice(0, place).flat();
  const coins = coinLaws(state, unitsOf[place]);
  const lawAt = (tau: number): StageLaw => {
    const chosen = checkMechanism(
      mechanism(state.history(earlier, tau, decisions)),
      `design.stages[${place}].mechanism()`,
    );
    if ("sample" in chosen || chosen.type === "complete" || chosen.type === "stratified")
      return fixedLaw(chosen, state, unitsOf[place], true);
    if (chosen.type === "bernoulli") return coins(chancesOf(chosen, state.trial));
    const advice =
      "A mechanism that depends only on the decisions is fixed once they are known: state the one that was used.";
    throw designError(`A function of the history cannot return a "${chosen.type}" mechanism. ${advice}`);
  };
  return { lawAt, adaptive: true, bySums: false, logFrozenBound: 0 };
}
