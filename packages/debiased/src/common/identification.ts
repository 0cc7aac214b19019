import { type Effect, InputError, listInWords, type Warning } from "@selinf/core";
import { Cholesky, column, dot } from "@selinf/numerics";
import {
  type Design,
  dependentSets,
  gather,
  leftOutWarnings,
  listColumns,
  quoteColumn,
  type Sparse,
  twinSets,
} from "@selinf/solvers";
import type { Target } from "./targets.js";

/** A combination that misses the row space of X by less than this share of its weights lies in it. */
const ESTIMABLE = 1e-6;
/** A warning spells out this many sets, and counts the rest. */
const MAX_SETS = 30;

/** Which coefficients the predictors allow to be estimated. */
export class Identification {
  private readonly design: Design;
  private readonly sets: number[][];
  private readonly setOf: Map<number, number[]>;

  constructor(design: Design) {
    this.design = design;
    this.sets = dependentSets(design);
    this.setOf = new Map(this.sets.flatMap((set) => set.map((j): [number, number[]] => [j, set])));
  }

  /** Whether the coefficient of column j is identified. */
  has(j: number): boolean {
    return !this.setOf.has(j);
  }

  /** Whether each coefficient in a target is. */
  hasAll({ support }: Sparse): boolean {
    return support.every((j) => this.has(j));
  }

  /** Whether the target as a whole is, like the difference of two levels: its weights must obey every dependence. */
  isEstimable({ support, values }: Sparse): boolean {
    if (support.length === 1) return this.has(support[0]);
    return [...new Set(support.map((j) => this.setOf.get(j) ?? []))].every((set) => {
      if (set.length === 0) return true;
      const matrix = this.design.gram.block(set, set);
      const { factor, kept } = Cholesky.ofIndependent(matrix);
      const weights = set.map((j) => values[support.indexOf(j)] ?? 0);
      const solved = factor.solve(gather(weights, kept));
      const length = (at: number): number => Math.sqrt(column(matrix, at)[at]);
      const size = Math.max(...weights.map((weight, at) => Math.abs(weight) / length(at)));
      return weights.every(
        (weight, at) =>
          Math.abs(dot(gather(column(matrix, at), kept), solved) - weight) <= ESTIMABLE * size * length(at),
      );
    });
  }

  /** Whether column j is a combination of earlier ones, so that the model is the same without it. */
  isRedundant(j: number): boolean {
    const set = this.setOf.get(j);
    return set !== undefined && !Cholesky.ofIndependent(this.design.gram.block(set, set)).kept.includes(set.indexOf(j));
  }

  /** An estimable target in terms of the model without the redundant columns. */
  reduced({ support, values }: Sparse): Sparse {
    const kept = [...support.keys()].filter((at) => !this.isRedundant(support[at]));
    return { support: kept.map((at) => support[at]), values: kept.map((at) => values[at]) };
  }

  /** The columns of a group that can be tested for being zero. A dependent set can be tested only as a whole. */
  testable(group: number[]): number[] {
    const columns = group.filter((j) => this.setOf.get(j)?.every((k) => group.includes(k)) ?? true);
    if (columns.length > 0) return columns;
    const whole = [...new Set(group.flatMap((j) => this.setOf.get(j) ?? []))];
    const message = `\`testGroups\` lists ${listColumns(this.design, group)}, which cannot be tested alone, since ${listColumns(this.design, whole)} are linearly dependent. Test them all together.`;
    throw new InputError("notIdentified", message, "testGroups");
  }

  /** The warnings for constant, dependent and duplicated columns. */
  warnings(): Warning[] {
    const { design, sets } = this;
    const warnings = leftOutWarnings(design);
    if (sets.length === 0) return warnings;
    const named = sets.slice(0, MAX_SETS).map((set) => listColumns(design, set));
    if (sets.length > MAX_SETS) named.push(`${sets.length - MAX_SETS} more sets`);
    warnings.push({
      code: "notIdentified",
      message: `Some columns are linearly dependent, as duplicates, a full set of indicators or a total and its parts are: ${named.join("; ")}. Their coefficients are not identified, so they get no numbers. The other effects stand. Leave out one column of a set to measure the rest against it.`,
    });
    const twins = twinSets(design).map((set) => set.map((j) => quoteColumn(design, j)).join(" = "));
    if (twins.length === 0) return warnings;
    const message = `Some columns are duplicates, up to their units: ${listInWords(twins)}. Keep one of each.`;
    return [...warnings, { code: "duplicateColumns", message }];
  }
}

/** A row for every target: its effect where there is one, and otherwise its name and index alone. */
export function withBlankRows<Row extends Effect>(targets: readonly Target[], effects: readonly Row[]): Row[] {
  const found = new Map(effects.map((effect) => [effect.index, effect]));
  return targets.map(({ name, index }) => found.get(index) ?? ({ name, index } as Row));
}
