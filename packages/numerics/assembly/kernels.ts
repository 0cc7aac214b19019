// AssemblyScript. Matrices are column-major; pointers and strides are in bytes. Products add to their output.

function sum(lanes: v128): f64 {
  return f64x2.extract_lane(lanes, 0) + f64x2.extract_lane(lanes, 1);
}

function addProduct(total: v128, a: v128, b: v128): v128 {
  return f64x2.add(total, f64x2.mul(a, b));
}

function addTo(address: usize, value: f64): void {
  store<f64>(address, load<f64>(address) + value);
}

export function dot(a: usize, b: usize, length: usize): f64 {
  const bytes = length << 3;
  let s0 = f64x2.splat(0);
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  let i: usize = 0;
  for (; i + 64 <= bytes; i += 64) {
    s0 = addProduct(s0, v128.load(a + i), v128.load(b + i));
    s1 = addProduct(s1, v128.load(a + i, 16), v128.load(b + i, 16));
    s2 = addProduct(s2, v128.load(a + i, 32), v128.load(b + i, 32));
    s3 = addProduct(s3, v128.load(a + i, 48), v128.load(b + i, 48));
  }
  let total = sum(f64x2.add(f64x2.add(s0, s1), f64x2.add(s2, s3)));
  for (; i < bytes; i += 8) total += load<f64>(a + i) * load<f64>(b + i);
  return total;
}

export function axpy(scale: f64, x: usize, y: usize, length: usize): void {
  const bytes = length << 3;
  const factor = f64x2.splat(scale);
  let i: usize = 0;
  for (; i + 32 <= bytes; i += 32) {
    v128.store(y + i, addProduct(v128.load(y + i), factor, v128.load(x + i)));
    v128.store(y + i, addProduct(v128.load(y + i, 16), factor, v128.load(x + i, 16)), 16);
  }
  for (; i < bytes; i += 8) addTo(y + i, scale * load<f64>(x + i));
}

/** out += X'v, four columns and four rows at a time. */
export function crossVector(x: usize, stride: usize, rows: usize, columns: usize, v: usize, out: usize): void {
  const bytes = rows << 3;
  const whole = bytes & ~31;
  let j: usize = 0;
  for (; j + 4 <= columns; j += 4) {
    const x0 = x + j * stride;
    const x1 = x0 + stride;
    const x2 = x1 + stride;
    const x3 = x2 + stride;
    let s0 = f64x2.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    for (let i: usize = 0; i < whole; i += 32) {
      const low = v128.load(v + i);
      const high = v128.load(v + i, 16);
      s0 = f64x2.add(s0, addProduct(f64x2.mul(v128.load(x0 + i), low), v128.load(x0 + i, 16), high));
      s1 = f64x2.add(s1, addProduct(f64x2.mul(v128.load(x1 + i), low), v128.load(x1 + i, 16), high));
      s2 = f64x2.add(s2, addProduct(f64x2.mul(v128.load(x2 + i), low), v128.load(x2 + i, 16), high));
      s3 = f64x2.add(s3, addProduct(f64x2.mul(v128.load(x3 + i), low), v128.load(x3 + i, 16), high));
    }
    const target = out + (j << 3);
    addTo(target, sum(s0));
    addTo(target + 8, sum(s1));
    addTo(target + 16, sum(s2));
    addTo(target + 24, sum(s3));
    for (let i = whole; i < bytes; i += 8) {
      for (let c: usize = 0; c < 4; c++) addTo(target + (c << 3), load<f64>(x0 + c * stride + i) * load<f64>(v + i));
    }
  }
  for (; j < columns; j++) addTo(out + (j << 3), dot(x + j * stride, v, rows));
}

/** out += Xb, skipping the columns whose coefficient is zero. */
export function multiplyVector(x: usize, stride: usize, rows: usize, columns: usize, b: usize, out: usize): void {
  const whole = (rows << 3) & ~15;
  let j0 = nextNonzero(b, 0, columns);
  while (j0 < columns) {
    const j1 = nextNonzero(b, j0 + 1, columns);
    const j2 = nextNonzero(b, j1 + 1, columns);
    const j3 = nextNonzero(b, j2 + 1, columns);
    const x0 = x + j0 * stride;
    const x1 = x + j1 * stride;
    const x2 = x + j2 * stride;
    if (j3 >= columns) {
      axpy(load<f64>(b + (j0 << 3)), x0, out, rows);
      if (j1 < columns) axpy(load<f64>(b + (j1 << 3)), x1, out, rows);
      if (j2 < columns) axpy(load<f64>(b + (j2 << 3)), x2, out, rows);
      return;
    }
    const x3 = x + j3 * stride;
    const b0 = v128.load64_splat(b + (j0 << 3));
    const b1 = v128.load64_splat(b + (j1 << 3));
    const b2 = v128.load64_splat(b + (j2 << 3));
    const b3 = v128.load64_splat(b + (j3 << 3));
    for (let i: usize = 0; i < whole; i += 16) {
      const first = addProduct(f64x2.mul(v128.load(x0 + i), b0), v128.load(x1 + i), b1);
      const second = addProduct(f64x2.mul(v128.load(x2 + i), b2), v128.load(x3 + i), b3);
      v128.store(out + i, f64x2.add(v128.load(out + i), f64x2.add(first, second)));
    }
    if (rows & 1) {
      addTo(out + whole, load<f64>(x0 + whole) * f64x2.extract_lane(b0, 0));
      addTo(out + whole, load<f64>(x1 + whole) * f64x2.extract_lane(b1, 0));
      addTo(out + whole, load<f64>(x2 + whole) * f64x2.extract_lane(b2, 0));
      addTo(out + whole, load<f64>(x3 + whole) * f64x2.extract_lane(b3, 0));
    }
    j0 = nextNonzero(b, j3 + 1, columns);
  }
}

function nextNonzero(b: usize, from: usize, length: usize): usize {
  let j = from;
  while (j < length && load<f64>(b + (j << 3)) === 0) j++;
  return j;
}

/** Four columns of A against two of B: eight sums and six operands fill the sixteen vector registers of x86-64. */
function crossTile(a0: usize, strideA: usize, b0: usize, b1: usize, rows: usize, out0: usize, out1: usize): void {
  const whole = (rows << 3) & ~15;
  const a1 = a0 + strideA;
  const a2 = a1 + strideA;
  const a3 = a2 + strideA;
  let s00 = f64x2.splat(0);
  let s10 = s00;
  let s20 = s00;
  let s30 = s00;
  let s01 = s00;
  let s11 = s00;
  let s21 = s00;
  let s31 = s00;
  for (let i: usize = 0; i < whole; i += 16) {
    const left = v128.load(b0 + i);
    const right = v128.load(b1 + i);
    let value = v128.load(a0 + i);
    s00 = addProduct(s00, value, left);
    s01 = addProduct(s01, value, right);
    value = v128.load(a1 + i);
    s10 = addProduct(s10, value, left);
    s11 = addProduct(s11, value, right);
    value = v128.load(a2 + i);
    s20 = addProduct(s20, value, left);
    s21 = addProduct(s21, value, right);
    value = v128.load(a3 + i);
    s30 = addProduct(s30, value, left);
    s31 = addProduct(s31, value, right);
  }
  addTo(out0, sum(s00));
  addTo(out0 + 8, sum(s10));
  addTo(out0 + 16, sum(s20));
  addTo(out0 + 24, sum(s30));
  addTo(out1, sum(s01));
  addTo(out1 + 8, sum(s11));
  addTo(out1 + 16, sum(s21));
  addTo(out1 + 24, sum(s31));
  if (rows & 1) {
    for (let c: usize = 0; c < 4; c++) {
      const value = load<f64>(a0 + c * strideA + whole);
      addTo(out0 + (c << 3), value * load<f64>(b0 + whole));
      addTo(out1 + (c << 3), value * load<f64>(b1 + whole));
    }
  }
}

/** out += A'B, where out has columnsA rows. With `upper`, entries below the diagonal may be left out. */
export function crossProduct(
  a: usize,
  strideA: usize,
  columnsA: usize,
  b: usize,
  strideB: usize,
  columnsB: usize,
  rows: usize,
  out: usize,
  upper: bool,
): void {
  const strideOut = columnsA << 3;
  let i: usize = 0;
  for (; i + 4 <= columnsA; i += 4) {
    const tile = a + i * strideA;
    let j: usize = upper ? i : 0;
    for (; j + 2 <= columnsB; j += 2) {
      const target = out + j * strideOut + (i << 3);
      crossTile(tile, strideA, b + j * strideB, b + (j + 1) * strideB, rows, target, target + strideOut);
    }
    if (j < columnsB) crossVector(tile, strideA, rows, 4, b + j * strideB, out + j * strideOut + (i << 3));
  }
  for (let j: usize = upper ? i : 0; j < columnsB; j++) {
    crossVector(a + i * strideA, strideA, rows, columnsA - i, b + j * strideB, out + j * strideOut + (i << 3));
  }
}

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
