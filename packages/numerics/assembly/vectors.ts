import { addProduct, addTo, sum } from "./lanes";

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

export function square(x: usize, length: usize): void {
  for (const end = x + (length << 3); x < end; x += 8) store<f64>(x, load<f64>(x) * load<f64>(x));
}

/** The j-th column of those that `picks` lists as doubles, or of all if it is 0. */
function columnAt(x: usize, stride: usize, picks: usize, j: usize): usize {
  return x + stride * (picks ? <usize>(<i32>load<f64>(picks + (j << 3))) : j);
}

/** out[0..3] += sign × the products of four columns with v. */
export function crossFour(
  x0: usize,
  x1: usize,
  x2: usize,
  x3: usize,
  v: usize,
  rows: usize,
  sign: f64,
  out: usize,
): void {
  const bytes = rows << 3;
  let s0 = f64x2.splat(0);
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  let i: usize = 0;
  for (; i + 32 <= bytes; i += 32) {
    const low = v128.load(v + i);
    const high = v128.load(v + i, 16);
    s0 = f64x2.add(s0, addProduct(f64x2.mul(v128.load(x0 + i), low), v128.load(x0 + i, 16), high));
    s1 = f64x2.add(s1, addProduct(f64x2.mul(v128.load(x1 + i), low), v128.load(x1 + i, 16), high));
    s2 = f64x2.add(s2, addProduct(f64x2.mul(v128.load(x2 + i), low), v128.load(x2 + i, 16), high));
    s3 = f64x2.add(s3, addProduct(f64x2.mul(v128.load(x3 + i), low), v128.load(x3 + i, 16), high));
  }
  for (; i < bytes; i += 8) {
    const value = v128.load64_zero(v + i);
    s0 = addProduct(s0, v128.load64_zero(x0 + i), value);
    s1 = addProduct(s1, v128.load64_zero(x1 + i), value);
    s2 = addProduct(s2, v128.load64_zero(x2 + i), value);
    s3 = addProduct(s3, v128.load64_zero(x3 + i), value);
  }
  const signs = f64x2.splat(sign);
  const first = f64x2.add(f64x2.shuffle(s0, s1, 0, 2), f64x2.shuffle(s0, s1, 1, 3));
  const second = f64x2.add(f64x2.shuffle(s2, s3, 0, 2), f64x2.shuffle(s2, s3, 1, 3));
  v128.store(out, addProduct(v128.load(out), signs, first));
  v128.store(out, addProduct(v128.load(out, 16), signs, second), 16);
}

/** out += X'v. */
export function crossVector(
  x: usize,
  stride: usize,
  rows: usize,
  columns: usize,
  v: usize,
  out: usize,
  picks: usize,
): void {
  let j: usize = 0;
  for (; j + 4 <= columns; j += 4) {
    const x0 = columnAt(x, stride, picks, j);
    const x1 = columnAt(x, stride, picks, j + 1);
    const x2 = columnAt(x, stride, picks, j + 2);
    const x3 = columnAt(x, stride, picks, j + 3);
    inline.always(crossFour(x0, x1, x2, x3, v, rows, 1, out + (j << 3)));
  }
  for (; j < columns; j++) addTo(out + (j << 3), dot(columnAt(x, stride, picks, j), v, rows));
}

/** out += four columns, each times its factor. */
export function addFour(
  x0: usize,
  x1: usize,
  x2: usize,
  x3: usize,
  b0: f64,
  b1: f64,
  b2: f64,
  b3: f64,
  rows: usize,
  out: usize,
): void {
  const whole = (rows << 3) & ~15;
  const f0 = f64x2.splat(b0);
  const f1 = f64x2.splat(b1);
  const f2 = f64x2.splat(b2);
  const f3 = f64x2.splat(b3);
  for (let i: usize = 0; i < whole; i += 16) {
    const first = addProduct(f64x2.mul(v128.load(x0 + i), f0), v128.load(x1 + i), f1);
    const second = addProduct(f64x2.mul(v128.load(x2 + i), f2), v128.load(x3 + i), f3);
    v128.store(out + i, f64x2.add(v128.load(out + i), f64x2.add(first, second)));
  }
  if (rows & 1) {
    const first = load<f64>(x0 + whole) * b0 + load<f64>(x1 + whole) * b1;
    addTo(out + whole, first + (load<f64>(x2 + whole) * b2 + load<f64>(x3 + whole) * b3));
  }
}

function nextNonzero(b: usize, from: usize, length: usize): usize {
  let j = from;
  while (j < length && load<f64>(b + (j << 3)) === 0) j++;
  return j;
}

/** out += Xb, skipping the columns whose coefficient is zero. */
export function multiplyVector(
  x: usize,
  stride: usize,
  rows: usize,
  columns: usize,
  b: usize,
  out: usize,
  picks: usize,
): void {
  let j0 = nextNonzero(b, 0, columns);
  while (j0 < columns) {
    const j1 = nextNonzero(b, j0 + 1, columns);
    const j2 = nextNonzero(b, j1 + 1, columns);
    const j3 = nextNonzero(b, j2 + 1, columns);
    const x0 = columnAt(x, stride, picks, j0);
    const b0 = load<f64>(b + (j0 << 3));
    if (j3 >= columns) {
      axpy(b0, x0, out, rows);
      j0 = j1;
      continue;
    }
    const x1 = columnAt(x, stride, picks, j1);
    const x2 = columnAt(x, stride, picks, j2);
    const x3 = columnAt(x, stride, picks, j3);
    addFour(
      x0,
      x1,
      x2,
      x3,
      b0,
      load<f64>(b + (j1 << 3)),
      load<f64>(b + (j2 << 3)),
      load<f64>(b + (j3 << 3)),
      rows,
      out,
    );
    j0 = nextNonzero(b, j3 + 1, columns);
  }
}
