import { criticalRank, type DenseMatrix, Heap, InputError } from "@selinf/numerics";
import type { SetThreshold } from "./peel.js";

interface Entry {
  score: number;
  draw: number;
  hypothesis: number;
}

/** Comparisons of the sort between two reports of the progress. */
const REPORT_EVERY = 1_000_000;

/**
 * Romano and Wolf's (2005) threshold: the r-th largest of the B draws' maxima over the remaining hypotheses, for
 * r = ⌊level (B + 1)⌋. So only each column's r largest entries can matter. They are sorted
 * together once, and a threshold walks down them until it has met r different draws.
 */
export function romanoWolfThreshold(
  draws: DenseMatrix,
  level: number,
  scoreOf: (z: number) => number,
  progress?: (fraction: number) => void,
): SetThreshold {
  const needed = criticalRank(draws.rows, level);
  if (needed === 0) {
    const message = `Romano-Wolf cannot reject at the \`selectionLevel\` ${level} with only ${draws.rows} draws. It needs at least ${Math.ceil(1 / level) - 1}.`;
    throw new InputError("tooFewDraws", message, "draws");
  }
  const entries: Entry[] = [];
  for (let hypothesis = 0; hypothesis < draws.columns; hypothesis++) {
    progress?.(hypothesis / draws.columns);
    const largest = new Heap<Entry>((a, b) => a.score < b.score);
    for (let draw = 0; draw < draws.rows; draw++) {
      const score = scoreOf(draws.data[hypothesis * draws.rows + draw]);
      if (draw >= needed && score <= (largest.peek() as Entry).score) continue;
      if (draw >= needed) largest.pop();
      largest.push({ score, draw, hypothesis });
    }
    for (let entry = largest.pop(); entry; entry = largest.pop()) entries.push(entry);
  }
  let comparisons = 0;
  entries.sort((a, b): number => {
    if (++comparisons % REPORT_EVERY === 0) progress?.(1);
    return b.score - a.score;
  });
  const scores = Float64Array.from(entries, ({ score }) => score);
  const drawOf = Int32Array.from(entries, ({ draw }) => draw);
  const hypothesisOf = Int32Array.from(entries, ({ hypothesis }) => hypothesis);
  entries.length = 0;

  const known = new Map<string, number>();
  return (remaining) => {
    const key = packFlags(remaining);
    const threshold = known.get(key);
    if (threshold !== undefined) return threshold;
    const met = new Uint8Array(draws.rows);
    let at = -1;
    for (let count = 0; count < needed; ) {
      if (!remaining[hypothesisOf[++at]] || met[drawOf[at]]) continue;
      met[drawOf[at]] = 1;
      count++;
    }
    known.set(key, scores[at]);
    return scores[at];
  };
}

function packFlags(flags: Uint8Array): string {
  let key = "";
  for (let start = 0; start < flags.length; start += 16) {
    let word = 0;
    for (let h = start; h < Math.min(start + 16, flags.length); h++) word = 2 * word + flags[h];
    key += String.fromCharCode(word);
  }
  return key;
}
