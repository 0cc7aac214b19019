import { addProduct, sum } from "./lanes";

function total(x: usize, rows: usize): f64 {
  const end = x + (rows << 3);
  let s0 = f64x2.splat(0);
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  for (; x + 64 <= end; x += 64) {
    s0 = f64x2.add(s0, v128.load(x));
    s1 = f64x2.add(s1, v128.load(x, 16));
    s2 = f64x2.add(s2, v128.load(x, 32));
    s3 = f64x2.add(s3, v128.load(x, 48));
  }
  let result = sum(f64x2.add(f64x2.add(s0, s1), f64x2.add(s2, s3)));
  for (; x < end; x += 8) result += load<f64>(x);
  return result;
}

/** The twin of `plainNormalize` in src/linear/normalize-columns.ts, for one column. */
function normalizeOne(x: usize, rows: usize, center: bool, scale: bool, mean: usize, spread: usize): void {
  const end = x + (rows << 3);
  const whole = x + ((rows << 3) & ~31);
  const count = <f64>rows;
  const rough = center ? total(x, rows) / count : 0;
  const shift = f64x2.splat(rough);
  let first0 = f64x2.splat(0);
  let first1 = first0;
  let second0 = first0;
  let second1 = first0;
  for (let at = x; at < whole; at += 32) {
    const low = f64x2.sub(v128.load(at), shift);
    const high = f64x2.sub(v128.load(at, 16), shift);
    first0 = f64x2.add(first0, low);
    first1 = f64x2.add(first1, high);
    second0 = addProduct(second0, low, low);
    second1 = addProduct(second1, high, high);
  }
  let first = sum(f64x2.add(first0, first1));
  let second = sum(f64x2.add(second0, second1));
  for (let at = whole; at < end; at += 8) {
    const deviation = load<f64>(at) - rough;
    first += deviation;
    second += deviation * deviation;
  }
  const correction = center ? first / count : 0;
  const size = Math.sqrt(Math.max(second / count - correction * correction, 0));
  const factor = scale && size > 0 ? 1 / size : 1;
  const factors = f64x2.splat(factor);
  const corrections = f64x2.splat(correction);
  for (let at = x; at < whole; at += 32) {
    v128.store(at, f64x2.mul(f64x2.sub(f64x2.sub(v128.load(at), shift), corrections), factors));
    v128.store(at, f64x2.mul(f64x2.sub(f64x2.sub(v128.load(at, 16), shift), corrections), factors), 16);
  }
  for (let at = whole; at < end; at += 8) store<f64>(at, (load<f64>(at) - rough - correction) * factor);
  store<f64>(mean, rough + correction);
  store<f64>(spread, size);
}

/** Writes the columns' means to `out`, and then their spreads. */
export function normalize(x: usize, rows: usize, columns: usize, center: bool, scale: bool, out: usize): void {
  for (let j: usize = 0; j < columns; j++) {
    normalizeOne(x + ((j * rows) << 3), rows, center, scale, out + (j << 3), out + ((columns + j) << 3));
  }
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
