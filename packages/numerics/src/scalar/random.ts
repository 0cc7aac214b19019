import { InputError } from "../errors.js";
import { millsRatio } from "./mills-ratio.js";

/** A seeded stream of random numbers. Call its methods on the object: they do not work detached. */
export interface Random {
  /** Uniform strictly between 0 and 1. */
  uniform(): number;
  /** Standard normal. */
  normal(): number;
  /** Uniform on 0, …, bound − 1, for a whole bound from 1 to 2³². */
  integer(bound: number): number;
  /** Fills `out` with standard normals and returns it. */
  fillNormal<Out extends Float64Array | number[]>(out: Out): Out;
  /** 0, …, n − 1 in a uniformly random order. */
  permutation(n: number): Int32Array;
  /** Chi-square with any df above 0. */
  chiSquare(df: number): number;
  /** A new stream, seeded from this one, whose use leaves this one alone. */
  fork(): Random;
}

/** A stream that depends on the seed alone. Any finite number will do, and neighbouring seeds give unrelated streams. */
export function createRandom(seed: number): Random {
  if (!Number.isFinite(seed))
    throw new InputError("invalidOption", `\`seed\` must be a number, but is ${seed}.`, "seed");
  const bits = new DataView(new ArrayBuffer(8));
  bits.setFloat64(0, seed + 0);
  const word = (k: number): number => mix(mix(bits.getInt32(0) + Math.imul(k, 0x9e3779b9)) ^ mix(bits.getInt32(4) + k));
  return new Xoshiro(Int32Array.of(word(1), word(2), word(3), word(4)));
}

/** The finaliser of MurmurHash3: every input bit affects every output bit. */
function mix(word: number): number {
  let h = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  h = Math.imul(h ^ (h >>> 13), 0xc2b2ae35);
  return h ^ (h >>> 16);
}

const LAYERS = 256;
/** Where the tail starts when 256 layers of equal area cover the normal density (Marsaglia and Tsang 2000). */
const TAIL_START = 3.654152885361009;

let layerWidths: Float64Array | undefined;

function buildLayerWidths(): Float64Array {
  const widths = new Float64Array(LAYERS + 1);
  widths[0] = TAIL_START + millsRatio(TAIL_START);
  widths[1] = TAIL_START;
  const area = widths[0] * bell(TAIL_START);
  for (let i = 1; i < LAYERS - 1; i++) widths[i + 1] = Math.sqrt(-2 * Math.log(area / widths[i] + bell(widths[i])));
  return widths;
}

function bell(x: number): number {
  return Math.exp((-x * x) / 2);
}

/** xoshiro128** (Blackman and Vigna 2021), with normals by the ziggurat. */
class Xoshiro implements Random {
  private readonly state: Int32Array;
  private readonly widths: Float64Array;

  constructor(state: Int32Array) {
    if (state.every((word) => word === 0)) state[0] = 1;
    layerWidths ??= buildLayerWidths();
    this.state = state;
    this.widths = layerWidths;
  }

  private next(): number {
    const state = this.state;
    const s0 = state[0];
    const s1 = state[1];
    const s2 = state[2] ^ s0;
    const s3 = state[3] ^ s1;
    state[0] = s0 ^ s3;
    state[1] = s1 ^ s2;
    state[2] = s2 ^ (s1 << 9);
    state[3] = (s3 << 11) | (s3 >>> 21);
    const scrambled = Math.imul(s1, 5);
    return Math.imul((scrambled << 7) | (scrambled >>> 25), 9);
  }

  uniform(): number {
    return ((this.next() >>> 6) * 2 ** 26 + (this.next() >>> 6) + 0.5) * 2 ** -52;
  }

  normal(): number {
    // The low 8 bits pick the layer; the other 24, and 28 of a second word, the signed position in it.
    const word = this.next();
    const layer = word & (LAYERS - 1);
    const x = ((word >> 8) * 2 ** 28 + (this.next() >>> 4) + 0.5) * 2 ** -51 * this.widths[layer];
    return Math.abs(x) < this.widths[layer + 1] ? x : this.normalAtEdge(layer, x);
  }

  private normalAtEdge(layer: number, x: number): number {
    if (layer > 0) {
      const floor = bell(this.widths[layer]);
      return floor + this.uniform() * (bell(this.widths[layer + 1]) - floor) < bell(x) ? x : this.normal();
    }
    for (;;) {
      const excess = -Math.log(this.uniform()) / TAIL_START;
      if (-2 * Math.log(this.uniform()) > excess * excess) return Math.sign(x) * (TAIL_START + excess);
    }
  }

  integer(bound: number): number {
    if (!(Number.isInteger(bound) && bound >= 1 && bound <= 2 ** 32))
      throw new InputError("outOfRange", `\`bound\` must be a whole number from 1 to 2^32, but is ${bound}.`, "bound");
    // Masking and rejecting has no bias.
    const mask = bound === 1 ? 0 : -1 >>> Math.clz32(bound - 1);
    for (;;) {
      const value = (this.next() & mask) >>> 0;
      if (value < bound) return value;
    }
  }

  fillNormal<Out extends Float64Array | number[]>(out: Out): Out {
    for (let i = 0; i < out.length; i++) out[i] = this.normal();
    return out;
  }

  permutation(n: number): Int32Array {
    const order = new Int32Array(n);
    for (let i = 1; i < n; i++) {
      const j = this.integer(i + 1);
      order[i] = order[j];
      order[j] = i;
    }
    return order;
  }

  /** Twice a gamma variate of shape df/2 (Marsaglia and Tsang 2000). */
  chiSquare(df: number): number {
    if (!(df > 0 && df < Infinity)) throw new InputError("outOfRange", `\`df\` must be above 0, but is ${df}.`, "df");
    if (df < 2) return this.chiSquare(df + 2) * this.uniform() ** (2 / df);
    const d = df / 2 - 1 / 3;
    for (;;) {
      const z = this.normal();
      const root = 1 + z / Math.sqrt(9 * d);
      const v = root * root * root;
      if (v > 0 && Math.log(this.uniform()) < (z * z) / 2 + d * (1 - v + Math.log(v))) return 2 * d * v;
    }
  }

  fork(): Random {
    return new Xoshiro(this.state.map(() => mix(this.next())));
  }
}
