// A'B from packed panels: four columns side by side, one row after another. This file is also built alone, with relaxed SIMD.

function multiplyAdd(total: v128, a: v128, b: v128): v128 {
  if (ASC_FEATURE_RELAXED_SIMD) return f64x2.relaxed_madd(a, b, total);
  return f64x2.add(total, f64x2.mul(a, b));
}

function addColumn(out: usize, upper: v128, lower: v128): void {
  v128.store(out, f64x2.add(v128.load(out), upper));
  v128.store(out, f64x2.add(v128.load(out, 16), lower), 16);
}

/** A 4 × 4 block: eight sums and three operands stay in the vector registers. */
function crossBlock(a: usize, b: usize, bytes: usize, out: usize, stride: usize): void {
  let upper0 = f64x2.splat(0);
  let upper1 = upper0;
  let upper2 = upper0;
  let upper3 = upper0;
  let lower0 = upper0;
  let lower1 = upper0;
  let lower2 = upper0;
  let lower3 = upper0;
  const end = a + bytes;
  do {
    const upper = v128.load(a);
    const lower = v128.load(a, 16);
    let value = v128.load64_splat(b);
    upper0 = multiplyAdd(upper0, upper, value);
    lower0 = multiplyAdd(lower0, lower, value);
    value = v128.load64_splat(b, 8);
    upper1 = multiplyAdd(upper1, upper, value);
    lower1 = multiplyAdd(lower1, lower, value);
    value = v128.load64_splat(b, 16);
    upper2 = multiplyAdd(upper2, upper, value);
    lower2 = multiplyAdd(lower2, lower, value);
    value = v128.load64_splat(b, 24);
    upper3 = multiplyAdd(upper3, upper, value);
    lower3 = multiplyAdd(lower3, lower, value);
    a += 32;
    b += 32;
  } while (a < end);
  addColumn(out, upper0, lower0);
  addColumn(out + stride, upper1, lower1);
  addColumn(out + 2 * stride, upper2, lower2);
  addColumn(out + 3 * stride, upper3, lower3);
}

/** out += A'B, where out has 4 × blocksA rows. With `upper`, the blocks below the diagonal are left out. */
export function crossPacked(
  a: usize,
  blocksA: usize,
  b: usize,
  blocksB: usize,
  rows: usize,
  out: usize,
  upper: bool,
): void {
  const bytes = rows << 5;
  const stride = blocksA << 5;
  for (let j: usize = 0; j < blocksB; j++) {
    const height = upper ? j + 1 : blocksA;
    for (let i: usize = 0; i < height; i++) {
      crossBlock(a + i * bytes, b + j * bytes, bytes, out + 4 * j * stride + (i << 5), stride);
    }
  }
}
