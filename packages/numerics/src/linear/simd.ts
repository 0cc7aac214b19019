import { KERNELS_BASE64 } from "../generated/kernels.js";

/** The exports of assembly/kernels.ts. Pointers and strides are in bytes. */
export interface SimdKernels {
  dot(a: number, b: number, length: number): number;
  axpy(scale: number, x: number, y: number, length: number): void;
  crossVector(x: number, stride: number, rows: number, columns: number, v: number, out: number): void;
  multiplyVector(x: number, stride: number, rows: number, columns: number, b: number, out: number): void;
  normalize(x: number, rows: number, center: boolean, scale: boolean, mean: number, spread: number): void;
  rotateColumns(x: number, rows: number, count: number, turns: number): void;
  crossProduct(
    a: number,
    strideA: number,
    columnsA: number,
    b: number,
    strideB: number,
    columnsB: number,
    rows: number,
    out: number,
    upper: boolean,
  ): void;
}

/** Which kernels run: WebAssembly SIMD, or their plain JavaScript twins. They agree to rounding. */
export type KernelKind = "simd" | "plain";

let requested: KernelKind = "simd";
/** Undefined until first needed; null on a host that forbids WebAssembly or lacks SIMD. */
let compiled: WebAssembly.Module | null | undefined;

function compile(): WebAssembly.Module | null {
  try {
    return new WebAssembly.Module(Uint8Array.from(atob(KERNELS_BASE64), (character) => character.charCodeAt(0)));
  } catch {
    return null;
  }
}

/** The kernels in use: `"plain"` if asked for, or if the host cannot run WebAssembly SIMD. */
export function activeKernels(): KernelKind {
  if (requested === "plain") return "plain";
  if (compiled === undefined) compiled = compile();
  return compiled ? "simd" : "plain";
}

/** Runs `task` with the given kernels, then restores the former choice. For tests and benchmarks. */
export function withKernels<Value>(kind: KernelKind, task: () => Value): Value {
  const former = requested;
  requested = kind;
  try {
    return task();
  } finally {
    requested = former;
  }
}

/** Binds the kernels to a memory. Call only while `activeKernels()` is `"simd"`. */
export function instantiate(memory: WebAssembly.Memory): SimdKernels {
  const instance = new WebAssembly.Instance(compiled as WebAssembly.Module, { env: { memory } });
  return instance.exports as unknown as SimdKernels;
}
