import { addProduct, sum } from "./lanes";

/** The twin of `plainNormalize` in src/linear/normalize-columns.ts, for one column. */
export function normalize(x: usize, rows: usize, center: bool, scale: bool, mean: usize, spread: usize): void {
  const end = x + ((rows << 3) & ~15);
  const last = rows & 1 ? load<f64>(end) : 0;
  const count = <f64>rows;
  let first = f64x2.splat(0);
  if (center) for (let at = x; at < end; at += 16) first = f64x2.add(first, v128.load(at));
  const rough = center ? (sum(first) + last) / count : 0;
  const shift = f64x2.splat(rough);
  let second = f64x2.splat(0);
  first = second;
  for (let at = x; at < end; at += 16) {
    const deviation = f64x2.sub(v128.load(at), shift);
    first = f64x2.add(first, deviation);
    second = addProduct(second, deviation, deviation);
  }
  const rest = rows & 1 ? last - rough : 0;
  const correction = center ? (sum(first) + rest) / count : 0;
  const size = Math.sqrt(Math.max((sum(second) + rest * rest) / count - correction * correction, 0));
  const factor = scale && size > 0 ? 1 / size : 1;
  const factors = f64x2.splat(factor);
  const corrections = f64x2.splat(correction);
  for (let at = x; at < end; at += 16) {
    v128.store(at, f64x2.mul(f64x2.sub(f64x2.sub(v128.load(at), shift), corrections), factors));
  }
  if (rows & 1) store<f64>(end, (rest - correction) * factor);
  store<f64>(mean, rough + correction);
  store<f64>(spread, size);
}

/** Writes the left half of a plane rotation of `left` and the pair at `at + stride` to `at`, and returns the right half. */
function turnPair(at: usize, stride: usize, left: v128, cosine: v128, sine: v128): v128 {
  const right = v128.load(at + stride);
  v128.store(at, addProduct(f64x2.mul(cosine, left), sine, right));
  return f64x2.sub(f64x2.mul(cosine, right), f64x2.mul(sine, left));
}

/**
 * In place: rotates columns k and k + 1 by the k-th (cosine, sine) of `turns`, for each k below `count`. It takes eight
 * rows at a time, and what one rotation hands to the next stays in registers.
 */
export function rotateColumns(x: usize, rows: usize, count: usize, turns: usize): void {
  const stride = rows << 3;
  const end = turns + (count << 4);
  let row: usize = 0;
  for (; row + 64 <= stride; row += 64) {
    let at = x + row;
    let a = v128.load(at);
    let b = v128.load(at, 16);
    let c = v128.load(at, 32);
    let d = v128.load(at, 48);
    for (let turn = turns; turn < end; turn += 16, at += stride) {
      const cosine = v128.load64_splat(turn);
      const sine = v128.load64_splat(turn, 8);
      a = inline.always(turnPair(at, stride, a, cosine, sine));
      b = inline.always(turnPair(at + 16, stride, b, cosine, sine));
      c = inline.always(turnPair(at + 32, stride, c, cosine, sine));
      d = inline.always(turnPair(at + 48, stride, d, cosine, sine));
    }
    v128.store(at, a);
    v128.store(at, b, 16);
    v128.store(at, c, 32);
    v128.store(at, d, 48);
  }
  for (; row < stride; row += 8) {
    let at = x + row;
    let left = load<f64>(at);
    for (let turn = turns; turn < end; turn += 16, at += stride) {
      const right = load<f64>(at + stride);
      store<f64>(at, load<f64>(turn) * left + load<f64>(turn, 8) * right);
      left = load<f64>(turn) * right - load<f64>(turn, 8) * left;
    }
    store<f64>(at, left);
  }
}

/** Lays columns out for `crossPacked`. The last column is repeated to fill its block. */
export function pack(x: usize, stride: usize, rows: usize, columns: usize, out: usize): void {
  const last = x + (columns - 1) * stride;
  for (let x0 = x; x0 <= last; x0 += stride << 2) {
    const x1 = min(x0 + stride, last);
    const x2 = min(x1 + stride, last);
    const x3 = min(x2 + stride, last);
    for (let i: usize = 0; i < rows << 3; i += 8, out += 32) {
      v128.store(out, v128.load64_lane(x1 + i, v128.load64_zero(x0 + i), 1));
      v128.store(out, v128.load64_lane(x3 + i, v128.load64_zero(x2 + i), 1), 16);
    }
  }
}
