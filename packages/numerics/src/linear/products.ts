import { type Allocator, createMatrix, type DenseMatrix, transpose } from "./matrix.js";
import { type Panel, plainCrossVector } from "./plain-kernels.js";
import { spend } from "./pulse.js";
import { fusedKernel } from "./simd.js";
import { type Arena, anyArena, arenaOf } from "./workspace.js";

/** A panel of 256 × 128 stays in the second-level cache. */
const PANEL_ROWS = 256;
const PANEL_COLUMNS = 128;
/** Where in the scratch space the tile lies, then the two packed panels, and a copy of a panel from outside the arena. */
const TILE = 0;
const LEFT = 16_384;
const RIGHT = 49_152;
const COPY = 81_920;
/** The kernel works on blocks of this many columns. */
const BLOCK = 4;
/** Below this many multiplications, copying to the scratch space costs more than SIMD saves. */
const MIN_SIMD_WORK = 4096;

function block(panel: Panel, row: number, first: number, columns: number): Panel {
  return { data: panel.data, offset: panel.offset + row + first * panel.stride, stride: panel.stride, columns };
}

/** The byte address and stride of the panel inside the arena, after copying it to `scratch` if it lies elsewhere. */
function place(arena: Arena, panel: Panel, rows: number, scratch: number): [address: number, stride: number] {
  const { data, offset, stride, columns } = panel;
  if (data.buffer === arena.buffer) return [data.byteOffset + 8 * offset, 8 * stride];
  if (stride === rows) {
    arena.heap.set(data.subarray(offset, offset + rows * columns), scratch);
  } else {
    for (let j = 0; j < columns; j++) {
      arena.heap.set(data.subarray(offset + j * stride, offset + j * stride + rows), scratch + j * rows);
    }
  }
  return [8 * scratch, 8 * rows];
}

function pack(arena: Arena, panel: Panel, rows: number, target: number): number {
  const [address, stride] = place(arena, panel, rows, COPY);
  arena.kernels.pack(address, stride, rows, panel.columns, 8 * target);
  return 8 * target;
}

/** Leaves A'B in the tile, and returns the length of the tile's columns. */
function simdTile(arena: Arena, a: Panel, b: Panel, rows: number, upper: boolean): number {
  const blocksA = Math.ceil(a.columns / BLOCK);
  const blocksB = Math.ceil(b.columns / BLOCK);
  const height = BLOCK * blocksA;
  const crossPacked = fusedKernel(arena.memory) ?? arena.kernels.crossPacked;
  arena.heap.fill(0, TILE, TILE + height * BLOCK * blocksB);
  for (let row = 0; row < rows; row += PANEL_ROWS) {
    const count = Math.min(PANEL_ROWS, rows - row);
    const [left, right] = [block(a, row, 0, a.columns), block(b, row, 0, b.columns)];
    if (b.columns > BLOCK) {
      const packed = pack(arena, left, count, LEFT);
      crossPacked(packed, blocksA, upper ? packed : pack(arena, right, count, RIGHT), blocksB, count, 8 * TILE, upper);
      continue;
    }
    // So few columns would not repay the packing.
    const [x, stride] = place(arena, left, count, LEFT);
    const [v, step] = place(arena, right, count, RIGHT);
    for (let j = 0; j < b.columns; j++) {
      arena.kernels.crossVector(x, stride, count, a.columns, v + j * step, 8 * (TILE + j * height), 0);
    }
  }
  return height;
}

/** Writes A'B to `out`, column-major. When `a === b`, entries below the diagonal are left undefined. */
export function crossPanels(a: Panel, b: Panel, rows: number, out: Float64Array): void {
  const symmetric = a === b;
  const large = rows * a.columns * b.columns >= MIN_SIMD_WORK;
  const arena = large ? (arenaOf(a.data) ?? arenaOf(b.data) ?? anyArena()) : undefined;
  if (!arena) {
    out.fill(0);
    for (let j = 0; j < b.columns; j++) {
      spend(rows * a.columns);
      plainCrossVector(
        symmetric ? block(a, 0, 0, j + 1) : a,
        rows,
        b.data,
        b.offset + j * b.stride,
        out,
        j * a.columns,
      );
    }
    return;
  }
  const { heap } = arena;
  for (let i = 0; i < a.columns; i += PANEL_COLUMNS) {
    const height = Math.min(PANEL_COLUMNS, a.columns - i);
    for (let j = symmetric ? i : 0; j < b.columns; j += PANEL_COLUMNS) {
      const width = Math.min(PANEL_COLUMNS, b.columns - j);
      spend(rows * height * width);
      const stride = simdTile(arena, block(a, 0, i, height), block(b, 0, j, width), rows, symmetric && i === j);
      for (let c = 0; c < width; c++) {
        const from = TILE + c * stride;
        const to = i + (j + c) * a.columns;
        for (let r = 0; r < height; r++) out[to + r] = heap[from + r];
      }
    }
  }
}

function wholePanel({ rows, columns, data }: DenseMatrix): Panel {
  return { data, offset: 0, stride: rows, columns };
}

/** Columns filled together: one cache line of each column that is read. */
const MIRROR_COLUMNS = 8;

/** Copies the upper triangle to the lower. */
function mirror({ rows: size, data }: DenseMatrix): void {
  for (let first = 0; first < size; first += MIRROR_COLUMNS) {
    for (let i = first + 1; i < size; i++) {
      const last = Math.min(first + MIRROR_COLUMNS, i);
      for (let j = first; j < last; j++) data[i + j * size] = data[j + i * size];
    }
  }
}

/** A'B, or A'A in half the time when `b` is left out. It uses SIMD wherever the operands are. */
export function crossProduct(a: DenseMatrix, b: DenseMatrix = a, allocator?: Allocator): DenseMatrix {
  if (a.rows !== b.rows) throw new RangeError(`Cannot cross matrices of ${a.rows} and ${b.rows} rows.`);
  const out = createMatrix(a.columns, b.columns, allocator);
  const left = wholePanel(a);
  crossPanels(left, a === b ? left : wholePanel(b), a.rows, out.data);
  if (a === b) mirror(out);
  return out;
}

/** AB. It makes a transposed copy of A, so prefer {@link crossProduct} where A' is at hand. */
export function multiply(a: DenseMatrix, b: DenseMatrix, allocator?: Allocator): DenseMatrix {
  if (a.columns !== b.rows) throw new RangeError(`Cannot multiply ${a.columns} columns by ${b.rows} rows.`);
  return crossProduct(transpose(a), b, allocator);
}
