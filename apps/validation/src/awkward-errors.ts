import { type DenseMatrix, type Random, shareMatrix } from "@selinf/core";
import { column, dot, normalizeColumns, transpose } from "@selinf/numerics";
import { gaussianDesign } from "@selinf/testkit";

/** How the errors depart from the textbook's. */
export type ErrorKind = "clean" | "oneColumn" | "dummy" | "rowSize" | "t3" | "clustered" | "serial";

export interface Setting {
  errors: ErrorKind;
  rows: number;
  columns: number;
  clusters?: number;
  /** The clusters' sizes grow twelvefold. */
  unequal?: boolean;
}

/** A design with its mean, from which responses are drawn. */
export interface Population {
  x: DenseMatrix;
  mean: Float64Array;
  coefficients: Map<number, number>;
  clusters?: number[];
  respond(random: Random): Float64Array;
}

export const SIGNALS: number[] = [0, 10, 14];
/** The errors' correlation within a cluster, and those of the columns in turn. */
export const WITHIN = 0.3;
const COLUMNS_WITHIN: number[] = [0.9, 0.5, 0];
const SERIAL = 0.6;

function clustersOf({ rows, clusters, unequal }: Setting): number[] | undefined {
  if (!clusters) return undefined;
  const share = (i: number): number =>
    unequal ? Math.log(1 + (11 * (i + 0.5)) / rows) / Math.log(12) : (i + 0.5) / rows;
  return Array.from({ length: rows }, (_, i) => Math.floor(clusters * share(i)));
}

/** Standard normals with the correlation `WITHIN` inside each cluster. */
export function clusteredNormals(random: Random, clusters: number[]): Float64Array {
  const shared = random.fillNormal(new Float64Array(clusters[clusters.length - 1] + 1));
  return Float64Array.from(clusters, (g) => Math.sqrt(WITHIN) * shared[g] + Math.sqrt(1 - WITHIN) * random.normal());
}

/** Standardised AR(0.4) columns, which vary between clusters if there are any. */
export function drawColumns(
  random: Random,
  setting: Setting,
  sizes?: number[],
): { x: DenseMatrix; clusters?: number[] } {
  const { rows, columns, errors } = setting;
  const clusters = clustersOf(setting);
  const own = gaussianDesign(random, { rows, columns, correlation: 0.4 });
  const shared = gaussianDesign(random, { rows: setting.clusters ?? 0, columns, correlation: 0.4 });
  const entry = (value: number, i: number, j: number): number => {
    if (errors === "dummy") return Number(random.uniform() < 0.1);
    const within = COLUMNS_WITHIN[j % 3];
    return clusters
      ? Math.sqrt(within) * shared[clusters[i]][j] + Math.sqrt(1 - within) * value
      : value * (sizes?.[i] ?? 1);
  };
  const x = transpose({
    rows: columns,
    columns: rows,
    data: Float64Array.from(own.flatMap((row, i) => row.map((value, j) => entry(value, i, j)))),
  });
  normalizeColumns(x, true, true);
  return { x: shareMatrix(x), clusters };
}

/** Three effects of five true standard deviations of x'e/n. */
export function drawPopulation(random: Random, setting: Setting): Population {
  const { rows, errors } = setting;
  const sizes = errors === "rowSize" ? Array.from({ length: rows }, () => Math.exp(0.35 * random.normal())) : undefined;
  const { x, clusters } = drawColumns(random, setting, sizes);
  const spreads = column(x, 4).map((value, i) => {
    if (errors === "oneColumn") return Math.sqrt(0.1 + value ** 2);
    return errors === "dummy" ? (value > 0 ? 3 : 1) : (sizes?.[i] ?? 1);
  });
  const scoreVariance = (values: Float64Array): number => {
    const scaled = values.map((value, i) => value * spreads[i]);
    if (errors !== "clustered" || !clusters) return dot(scaled, scaled);
    const sums = new Float64Array(rows);
    for (const [i, g] of clusters.entries()) sums[g] += values[i];
    return (1 - WITHIN) * dot(values, values) + WITHIN * dot(sums, sums);
  };
  const coefficients = new Map(
    SIGNALS.map((j, k) => [j, ((-1) ** k * 5 * Math.sqrt(scoreVariance(column(x, j)))) / rows]),
  );
  const mean = spreads.map((_, i) =>
    [...coefficients].reduce((sum, [j, value]) => sum + value * x.data[i + j * rows], 0),
  );
  const respond = (draws: Random): Float64Array => {
    const noise =
      errors === "clustered" && clusters ? clusteredNormals(draws, clusters) : draws.fillNormal(new Float64Array(rows));
    // Student's t with 3 degrees of freedom, at unit variance.
    if (errors === "t3")
      for (let i = 0; i < rows; i++) noise[i] /= Math.hypot(draws.normal(), draws.normal(), draws.normal());
    if (errors === "serial")
      for (let i = 1; i < rows; i++) noise[i] = SERIAL * noise[i - 1] + Math.sqrt(1 - SERIAL ** 2) * noise[i];
    return mean.map((value, i) => value + spreads[i] * noise[i]);
  };
  return { x, mean, coefficients, clusters, respond };
}

/** Visits `runs` responses, with a fresh design for every ten. */
export function eachResponse(
  random: Random,
  setting: Setting,
  runs: number,
  visit: (population: Population, y: Float64Array) => void,
): void {
  for (let run = 0; run < runs; run += 10) {
    const population = drawPopulation(random, setting);
    for (let i = 0; i < 10; i++) visit(population, population.respond(random));
  }
}

export function describeSetting({ errors, rows, columns, clusters, unequal }: Setting): string {
  const words = {
    clean: "clean",
    oneColumn: "variance follows one column",
    dummy: "variance follows an indicator",
    rowSize: "variance follows the row's size",
    t3: "t errors with 3 df",
    clustered: "clustered",
    serial: "AR(0.6) errors",
  };
  return `${words[errors]}${clusters ? `, ${clusters}${unequal ? " unequal" : ""} clusters` : ""}, ${rows} × ${columns}`;
}
