import type { Resampling, Scanner } from "../calibrations/monte-carlo.js";

/** The norm of √(h/2) (right mean − left mean) at every position, by a running sum. */
export function meanScanner(n: number, columns: number, h: number, norm: "l2" | "max" = "l2"): Scanner {
  const out = new Float64Array(n - 2 * h + 1);
  return (z) => {
    out.fill(0);
    for (let first = 0; first < n * columns; first += n) {
      let gap = 0;
      for (let i = first; i < first + h; i++) gap += z[i + h] - z[i];
      for (let at = 0, i = first; at < out.length; at++, i++) {
        if (at > 0) gap += z[i + 2 * h - 1] - z[i + h - 1] - (z[i + h - 1] - z[i - 1]);
        if (norm === "l2") out[at] += gap * gap;
        else if (gap * gap > out[at]) out[at] = gap * gap;
      }
    }
    const scale = 1 / (2 * h);
    for (let at = 0; at < out.length; at++) out[at] = Math.sqrt(out[at] * scale);
    return out;
  };
}

/** The same scan of independent standard normals. */
export function gaussianMaximum(n: number, columns: number, h: number): Resampling {
  return { shape: `mean ${n} ${columns} ${h}`, length: n * columns, scanner: () => meanScanner(n, columns, h) };
}
