// R is upper triangular and packed: column j holds j + 1 entries. Both solves work in place, four columns at a time.
import { addFour, axpy, crossFour, dot } from "./vectors";

function columnOf(r: usize, j: usize): usize {
  return r + ((j * (j + 1)) << 2);
}

/** Solves R'z = v. */
export function solveLower(r: usize, order: usize, v: usize): void {
  let j: usize = 0;
  for (; j + 4 <= order; j += 4) {
    const top = j << 3;
    const c0 = columnOf(r, j);
    const c1 = c0 + top + 8;
    const c2 = c1 + top + 16;
    const c3 = c2 + top + 24;
    const at = v + top;
    crossFour(c0, c1, c2, c3, v, j, -1, at);
    // A product with the inverse keeps the slow division out of the chain from one entry to the next.
    const z0 = load<f64>(at) * (1 / load<f64>(c0 + top));
    const z1 = (load<f64>(at, 8) - load<f64>(c1 + top) * z0) * (1 / load<f64>(c1 + top, 8));
    const z2 =
      (load<f64>(at, 16) - load<f64>(c2 + top) * z0 - load<f64>(c2 + top, 8) * z1) * (1 / load<f64>(c2 + top, 16));
    const rest = load<f64>(at, 24) - load<f64>(c3 + top) * z0 - load<f64>(c3 + top, 8) * z1;
    v128.store(at, f64x2(z0, z1));
    v128.store(at, f64x2(z2, (rest - load<f64>(c3 + top, 16) * z2) * (1 / load<f64>(c3 + top, 24))), 16);
  }
  for (; j < order; j++) {
    const own = columnOf(r, j);
    store<f64>(v + (j << 3), (load<f64>(v + (j << 3)) - dot(own, v, j)) / load<f64>(own + (j << 3)));
  }
}

/** Solves Rx = v. */
export function solveUpper(r: usize, order: usize, v: usize): void {
  let j = order;
  while (j & 3) {
    const own = columnOf(r, --j);
    const value = load<f64>(v + (j << 3)) / load<f64>(own + (j << 3));
    store<f64>(v + (j << 3), value);
    axpy(-value, own, v, j);
  }
  while (j > 0) {
    j -= 4;
    const top = j << 3;
    const c0 = columnOf(r, j);
    const c1 = c0 + top + 8;
    const c2 = c1 + top + 16;
    const c3 = c2 + top + 24;
    const at = v + top;
    const x3 = load<f64>(at, 24) * (1 / load<f64>(c3 + top, 24));
    const x2 = (load<f64>(at, 16) - load<f64>(c3 + top, 16) * x3) * (1 / load<f64>(c2 + top, 16));
    const x1 =
      (load<f64>(at, 8) - load<f64>(c3 + top, 8) * x3 - load<f64>(c2 + top, 8) * x2) * (1 / load<f64>(c1 + top, 8));
    const rest = load<f64>(at) - load<f64>(c3 + top) * x3 - load<f64>(c2 + top) * x2;
    const x0 = (rest - load<f64>(c1 + top) * x1) * (1 / load<f64>(c0 + top));
    v128.store(at, f64x2(x0, x1));
    v128.store(at, f64x2(x2, x3), 16);
    addFour(c0, c1, c2, c3, -x0, -x1, -x2, -x3, j, v);
  }
}
