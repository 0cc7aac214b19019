// Products of 16-bit copies of X and v. Sixteen columns form a group, stored as one pair of rows after another.
import { dot } from "./vectors";

/** Adding 1.5 × 2⁵² leaves the nearest integer in a double's lowest bits. */
const ROUNDER: f64 = 6755399441055744;

/** Scales a vector to `length` and rounds it; each pair of entries lands `step` bytes on. Returns its former length. */
export function quantize(x: usize, rows: usize, length: f64, out: usize, step: usize): f64 {
  const size = Math.sqrt(dot(x, x, rows));
  const factor = f64x2.splat(size > 0 ? length / size : 0);
  const end = x + (rows << 3);
  for (let at = x; at < end; at += 16, out += step) {
    const pair = at + 8 < end ? v128.load(at) : v128.load64_zero(at);
    const rounded = f64x2.add(f64x2.mul(pair, factor), f64x2.splat(ROUNDER));
    v128.store32_lane(out, i16x8.shuffle(rounded, rounded, 0, 4, 0, 4, 0, 4, 0, 4), 0);
  }
  return size;
}

function storeBound(product: v128, error: v128, gains: usize, out: usize, tops: usize): void {
  const bound = f32x4.mul(f32x4.add(f32x4.abs(f32x4.convert_i32x4_s(product)), error), v128.load(gains));
  v128.store(out, bound);
  v128.store(tops, f32x4.pmax(v128.load(tops), bound));
}

/** out[j] = (|x_j'v| + error) × gains[j], as singles. It raises tops[j mod 32] to that. */
export function boundProducts(
  x: usize,
  pairs: usize,
  groups: usize,
  v: usize,
  error: f32,
  gains: usize,
  out: usize,
  tops: usize,
): void {
  const end = v + (pairs << 2);
  const errors = f32x4.splat(error);
  for (let at: usize = 0; at < groups << 6; at += 64) {
    let s0 = i32x4.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    for (let pair = v; pair < end; pair += 4, x += 64) {
      const value = v128.load32_splat(pair);
      s0 = i32x4.add(s0, i32x4.dot_i16x8_s(v128.load(x), value));
      s1 = i32x4.add(s1, i32x4.dot_i16x8_s(v128.load(x, 16), value));
      s2 = i32x4.add(s2, i32x4.dot_i16x8_s(v128.load(x, 32), value));
      s3 = i32x4.add(s3, i32x4.dot_i16x8_s(v128.load(x, 48), value));
    }
    const top = tops + (at & 64);
    inline.always(storeBound(s0, errors, gains + at, out + at, top));
    inline.always(storeBound(s1, errors, gains + at + 16, out + at + 16, top + 16));
    inline.always(storeBound(s2, errors, gains + at + 32, out + at + 32, top + 32));
    inline.always(storeBound(s3, errors, gains + at + 48, out + at + 48, top + 48));
  }
}

/** Lists, as 32-bit integers, the positions of the singles above `floor`. Returns their number. */
export function listAbove(values: usize, groups: usize, floor: f32, out: usize): usize {
  const floors = f32x4.splat(floor);
  let next = out;
  for (let group: usize = 0; group < groups; group++, values += 64) {
    const low = i16x8.narrow_i32x4_s(f32x4.gt(v128.load(values), floors), f32x4.gt(v128.load(values, 16), floors));
    const high = i16x8.narrow_i32x4_s(f32x4.gt(v128.load(values, 32), floors), f32x4.gt(v128.load(values, 48), floors));
    for (let mask = i8x16.bitmask(i8x16.narrow_i16x8_s(low, high)); mask; mask &= mask - 1, next += 4) {
      store<i32>(next, <i32>(group << 4) + ctz(mask));
    }
  }
  return (next - out) >> 2;
}
