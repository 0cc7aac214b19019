import { InputError, nearest, type OptionSchema, type OptionSpec, resolveOptions } from "@selinf/core";
import type { CustomMechanism, Hypothesis, Mechanism, Rule, Stage, Statistic, TrialDesign } from "./types.js";

/** The newest format that this release reads and writes. */
export const FORMAT_VERSION = 1;

type Fields = Record<string, Omit<OptionSpec, "description">>;

const label = { type: ["text", "number"] } as const;
const labels = { type: "labels" } as const;
const required = "The method's page lists the fields of a design.";
const comparison = { type: "choice", choices: ["difference", "welch", "logRiskRatio"] } as const;
const direction = { type: "choice", choices: ["max", "min"] } as const;
const statistic = { ...comparison, type: ["function", "object"] } as const;
const ruleFields = { statistic: comparison, stages: labels };

const MECHANISMS: Record<string, Fields> = {
  complete: {},
  stratified: { strata: labels },
  bernoulli: { probability: { type: "number", atLeast: 0, atMost: 1 }, probabilities: { type: "object" } },
  responseAdaptive: { slope: { type: "number", required }, clip: { type: "numbers", atLeast: 0, atMost: 1 } },
  rerandomized: {
    base: { type: "object", required },
    maxImbalance: { type: "number", atLeast: 0 },
    accept: { type: "function" },
  },
};
const RULES: Record<string, Fields> = {
  threshold: {
    ...ruleFields,
    cuts: { type: "numbers", required },
    groups: labels,
    weights: { type: "numbers" },
    keeps: { type: "columnSets" },
    treated: label,
  },
  bestGroup: { ...ruleFields, groups: labels, direction, treated: label },
  bestArm: { ...ruleFields, arms: labels, direction },
};

export function designError(message: string): InputError {
  return new InputError("invalidDesign", message, "design");
}

export function listOf<Item>(items: Item | readonly Item[] | undefined): readonly Item[] {
  return items === undefined ? [] : Array.isArray(items) ? items : [items as Item];
}

/** Checks an object's fields as options are checked, so that a misspelt one is an error. Returns a copy without nulls. */
function withFields<Value>(value: Value, fields: Fields, path: string): Value {
  const schema = { [path]: { type: "group", options: fields, description: "" } } as OptionSchema;
  return resolveOptions(schema, { [path]: value } as Record<string, unknown>)[path] as Value;
}

function ofType<Value>(value: Value, types: Record<string, Fields>, path: string): Value {
  const type = String((value as { type?: unknown } | null)?.type);
  if (Object.hasOwn(types, type)) return withFields(value, { type: { type: "text" }, ...types[type] }, path);
  const meant = nearest(type, Object.keys(types));
  throw designError(
    `\`${path}\` needs a \`type\`, one of ${Object.keys(types).join(", ")}.${meant ? ` Did you mean "${meant}"?` : ""}`,
  );
}

function exactlyOne(path: string, fields: Record<string, unknown>): void {
  if (Object.values(fields).filter((value) => value !== undefined).length === 1) return;
  throw designError(`\`${path}\` needs exactly one of \`${Object.keys(fields).join("` and `")}\`.`);
}

export function checkMechanism(given: Mechanism, path: string): Mechanism {
  if (typeof given === "object" && given !== null && ("sample" in given || "logProbability" in given)) {
    const own = given as CustomMechanism;
    if (typeof own.sample === "function" && typeof own.logProbability === "function") return own;
    throw designError(`Your own \`${path}\` needs the functions \`sample\` and \`logProbability\`.`);
  }
  const mechanism = ofType(given, MECHANISMS, path);
  if (mechanism.type === "bernoulli") {
    const { probability, probabilities } = mechanism;
    exactlyOne(path, { probability, probabilities });
    const chances = Object.values(probabilities ?? [1]);
    if (
      !chances.every((chance) => typeof chance === "number" && chance >= 0) ||
      Math.abs(chances.reduce((a, b) => a + b, 0) - 1) > 0.01
    )
      throw designError(`\`${path}.probabilities\` must give each arm a chance, and these must add up to 1.`);
  }
  if (
    mechanism.type === "responseAdaptive" &&
    mechanism.clip &&
    !(mechanism.clip.length === 2 && mechanism.clip[0] <= mechanism.clip[1])
  )
    throw designError(`\`${path}.clip\` must be [least, greatest].`);
  if (mechanism.type !== "rerandomized") return mechanism;
  exactlyOne(path, { maxImbalance: mechanism.maxImbalance, accept: mechanism.accept });
  const base = ofType(
    mechanism.base,
    { complete: {}, stratified: MECHANISMS.stratified, bernoulli: MECHANISMS.bernoulli },
    `${path}.base`,
  );
  checkMechanism(base, `${path}.base`);
  return { ...mechanism, base };
}

function checkRule(given: Rule, path: string): Rule {
  if (typeof given === "function") return given;
  const rule = ofType(given, RULES, path);
  for (const [field, value] of Object.entries(rule))
    if (value.length === 0) throw designError(`\`${path}.${field}\` is empty.`);
  if (rule.type !== "threshold") return rule;
  const { cuts, groups, weights, keeps } = rule;
  if (cuts.some((cut, k) => cut <= cuts[k - 1])) throw designError(`\`${path}.cuts\` must ascend.`);
  if (weights && weights.length !== (groups?.length ?? 1))
    throw designError(`\`${path}.weights\` must have one entry for each of its \`groups\`.`);
  if (keeps && keeps.length !== cuts.length + 1)
    throw designError(`\`${path}.keeps\` must have ${cuts.length + 1} lists, one for each decision.`);
  return rule;
}

function checkStage(given: Stage, path: string): Stage {
  const either = ["function", "object"] as const;
  const fields: Fields = {
    stage: label,
    mechanism: { type: either, required },
    decide: { type: either },
    decided: { type: ["text", "number", "labels"] },
  };
  const stage = withFields(given, fields, path);
  const decide = listOf(stage.decide).map((rule) => checkRule(rule, `${path}.decide`));
  if (stage.decided !== undefined && listOf(stage.decided).length !== decide.length)
    throw designError(`\`${path}.decided\` must have one entry for each rule in \`decide\`.`);
  const mechanism =
    typeof stage.mechanism === "function" ? stage.mechanism : checkMechanism(stage.mechanism, `${path}.mechanism`);
  return { ...stage, mechanism, ...(stage.decide && { decide: Array.isArray(stage.decide) ? decide : decide[0] }) };
}

function checkStatistic(given: Statistic | undefined, path: string): void {
  if (typeof given === "object")
    withFields(
      given,
      { type: { ...comparison, required }, centred: { type: "boolean" }, stageWeights: { type: "numbers" } },
      path,
    );
}

export function checkHypothesis(given: Hypothesis): Hypothesis {
  const fields: Fields = {
    groups: labels,
    units: { type: "integers", atLeast: 0 },
    treated: label,
    control: label,
    statistic,
  };
  const hypothesis = withFields(given, fields, "design.hypothesis");
  if (hypothesis.groups && hypothesis.units) throw designError("Give the hypothesis `groups` or `units`, not both.");
  checkStatistic(hypothesis.statistic, "design.hypothesis.statistic");
  return hypothesis;
}

/** Checks all that can be checked without the data. */
export function checkDesign(given: TrialDesign): TrialDesign {
  const version = given?.formatVersion;
  // First, since a newer format may have fields that would be refused as unknown.
  if (typeof version === "number" && version > FORMAT_VERSION) {
    const message = `This design has format version ${version}, but this release reads versions up to ${FORMAT_VERSION}. Upgrade @selinf/randomization.`;
    throw new InputError("newerFormat", message, "design");
  }
  const fields: Fields = {
    formatVersion: { type: "integer", atLeast: 1 },
    stages: { type: "object", required },
    control: label,
    treated: label,
    hypothesis: { type: ["function", "object"] },
    statistic,
    covariates: { type: "matrix" },
  };
  const design = withFields(given, fields, "design");
  if (!Array.isArray(design.stages) || design.stages.length === 0)
    throw designError("`design.stages` must list at least one stage.");
  if (typeof design.hypothesis === "object") design.hypothesis = checkHypothesis(design.hypothesis);
  checkStatistic(design.statistic, "design.statistic");
  return { ...design, stages: design.stages.map((stage, k) => checkStage(stage, `design.stages[${k}]`)) };
}
