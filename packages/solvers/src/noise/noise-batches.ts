import { allocate, createMatrix, type DenseMatrix, type Random, scatter, withInnerScope } from "@selinf/numerics";

/** Draws per matrix product: enough for full speed, and few enough to stay small beside X. */
const BATCH = 32;

/**
 * Visits `draws` standard normal vectors, a few at a time as the columns of a matrix that must not be kept. `rows` is
 * their length, or the order in which their entries are dealt to the rows.
 */
export function eachNoiseBatch(
  rows: number | readonly number[],
  draws: number,
  { random, progress }: { random: Pick<Random, "fillNormal">; progress?: (fraction: number) => void },
  visit: (noise: DenseMatrix) => void,
): void {
  const [n, order] = typeof rows === "number" ? [rows, undefined] : [rows.length, rows];
  for (let done = 0; done < draws; done += BATCH) {
    progress?.(done / draws);
    withInnerScope((): void => {
      const noise = createMatrix(n, Math.min(BATCH, draws - done), allocate);
      const { data } = noise;
      random.fillNormal(data);
      for (let at = 0; order && at < data.length; at += n) data.set(scatter(order, data.subarray(at, at + n), n), at);
      visit(noise);
    });
  }
}
