import { millsRatio } from "./mills-ratio.js";
import { LOG_ROOT_TWO_PI, normalCdf } from "./normal.js";
import { gaussLegendre } from "./quadrature.js";

const ROOT_TWO_PI = /* @__PURE__ */ Math.exp(LOG_ROOT_TWO_PI);
const PANEL_NODES = 16;
/** The log of the integrand falls by about this much across a panel, which 16 nodes integrate to 1e-13. */
const PANEL_FALL = 18;
/** A falling, log-concave integrand has this share of its mass left once it is down to this share of its height. */
const NEGLIGIBLE = 1e-13;
/** A normal tail beyond this is below 1e-13. */
const FAR = 7.5;
/** An exponent below this adds nothing to 1. */
const LOG_ROUNDING = -35;
/** Below this, a piece's width times its distance makes a difference of tails cancel, and a series is exact. */
const NARROW = 0.02;

/** The chance that standard normal noise reaches a piece of width `span` from a distance z, times exp(z²/2). */
function scaledChance(pastLower: number, beforeUpper: number, span: number): number {
  if (span === 0) return 1;
  const z = Math.max(-pastLower, -beforeUpper, 0);
  const half = span / 2;
  if (half * (z + 1) < NARROW) {
    const middle = (z > 0 ? z + half : pastLower - half) ** 2;
    const series = 1 + (half ** 2 * (middle - 1)) / 6 + (half ** 4 * (middle * (middle - 6) + 3)) / 120;
    return (span * Math.exp(z > 0 ? -half * (z + half / 2) : -middle / 2) * series) / ROOT_TWO_PI;
  }
  if (z === 0)
    return 1 - (pastLower > FAR ? 0 : normalCdf(-pastLower)) - (beforeUpper > FAR ? 0 : normalCdf(-beforeUpper));
  const exponent = -span * (z + half);
  return (millsRatio(z) - (exponent < LOG_ROUNDING ? 0 : Math.exp(exponent) * millsRatio(z + span))) / ROOT_TWO_PI;
}

/**
 * The density of a carved law, base(v) × P(v + g Z lies in [lower, upper]), for one piece of its region at a time.
 * Here v counts standard deviations from the point at which the tails are taken, and base(0) = 1. The density is
 * log-concave. Its "rough" log, log base − z²/2 with z the distance from the piece in units of g, holds all that can
 * underflow, and `scaledChance` is the rest.
 */
export class CarvedDensity {
  /** The mean lies at −delta. */
  private readonly delta: number;
  private readonly g: number;
  /** Infinite for a normal base. */
  private readonly df: number;
  /** The ends of the base's support. */
  private readonly first: number;
  private readonly last: number;
  private lower = 0;
  private upper = 0;
  private span = 0;

  constructor(delta: number, g: number, df: number) {
    this.delta = delta;
    this.g = g;
    this.df = df;
    const far = Math.abs(delta) + Math.sqrt(df + delta * delta);
    const near = df === Infinity ? df : df / far;
    this.first = delta > 0 ? -far : -near;
    this.last = delta > 0 ? near : far;
  }

  /** The logs of one piece's masses below and above 0. `span` is its width over g, taken before any rounding. */
  logMasses(lower: number, upper: number, span: number): [below: number, above: number] {
    this.lower = lower;
    this.upper = upper;
    this.span = span;
    const mode = this.mode();
    // Each side is integrated outwards from its highest point.
    const side = (top: number, end: number): number =>
      this.rough(top) + Math.log(this.march(top, 0) + this.march(top, end));
    return [side(Math.min(mode, 0), this.first), side(Math.max(mode, 0), this.last)];
  }

  /** df − v (2 delta + v), of which the base with finite df is a power. */
  private room(v: number): number {
    return (v - this.first) * (this.last - v);
  }

  /** Signed, in units of g. */
  private distance(v: number): number {
    return (v - Math.min(Math.max(v, this.lower), this.upper)) / this.g;
  }

  /** log base(from + step) − log base(from), in a form that does not cancel. */
  private baseChange(from: number, step: number): number {
    const fall = step * (this.delta + from + step / 2);
    if (this.df === Infinity) return -fall;
    return (this.df / 2 - 1) * Math.log1p(Math.max(-1, (-2 * fall) / this.room(from)));
  }

  private rough(v: number): number {
    const nearEnd = this.df < Infinity && this.room(v) < this.df / 2;
    const base = nearEnd ? (this.df / 2 - 1) * Math.log(this.room(v) / this.df) : this.baseChange(0, v);
    return base - this.distance(v) ** 2 / 2;
  }

  /** The slope of log base is −stiffness × (delta + v). */
  private stiffness(v: number): number {
    return this.df === Infinity ? 1 : (this.df - 2) / this.room(v);
  }

  private slope(v: number): number {
    return -this.stiffness(v) * (this.delta + v) - this.distance(v) / this.g;
  }

  /** Where the rough log is largest, or within 1/2 of that. */
  private mode(): number {
    const { delta, g } = this;
    const edge = Math.min(Math.max(-delta, this.lower), this.upper);
    if (edge === -delta) return edge;
    if (this.df === Infinity) return (edge - delta * g * g) / (1 + g * g);
    let inner = -delta;
    let outer = Math.min(Math.max(edge, this.first), this.last);
    for (;;) {
      const middle = (inner + outer) / 2;
      if (middle === inner || middle === outer) return inner;
      const rise = this.slope(middle) * (outer - inner);
      if (Math.abs(rise) < 0.5) return middle;
      if (rise > 0) inner = middle;
      else outer = middle;
    }
  }

  private panelWidth(v: number, direction: number): number {
    const { g, df, lower, upper } = this;
    const stiffness = this.stiffness(v);
    const curvature = stiffness + (2 * (stiffness * (this.delta + v)) ** 2) / (df - 2);
    const slope = Math.abs(this.slope(v));
    // The root of slope × width + c × width²/2 = PANEL_FALL.
    const widthAt = (c: number): number => (2 * PANEL_FALL) / (slope + Math.sqrt(slope * slope + 2 * PANEL_FALL * c));
    const cautious = widthAt(curvature + 1 / (g * g));
    if (Math.min(v - lower, upper - v) <= FAR * g) return cautious;
    // Well inside the piece the chance is 1, and only the base bends.
    return Math.max(cautious, Math.min(widthAt(curvature), (direction > 0 ? upper - v : v - lower) - FAR * g));
  }

  /** The integral from `start` to `end`, along which the density falls, over exp(rough(start)). */
  private march(start: number, end: number): number {
    const { nodes, weights } = gaussLegendre(PANEL_NODES);
    const { g, span } = this;
    const direction = Math.sign(end - start);
    const length = Math.abs(end - start);
    const pastLower = (start - this.lower) / g;
    const beforeUpper = (this.upper - start) / g;
    const startDistance = this.distance(start);
    let sum = 0;
    let largest = 0;
    for (let done = 0; done < length; ) {
      const next = Math.min(length, done + this.panelWidth(start + direction * done, direction));
      const half = (next - done) / 2;
      let value = 0;
      for (let i = 0; i < PANEL_NODES; i++) {
        const step = direction * (done + half * (1 + nodes[i]));
        const shift = step / g;
        const distance = Math.min(pastLower + shift, 0) - Math.min(beforeUpper - shift, 0);
        const moved = distance * startDistance > 0 ? shift : distance - startDistance;
        const change = this.baseChange(start, step) - (moved * (distance + startDistance)) / 2;
        value = Math.exp(change) * scaledChance(pastLower + shift, beforeUpper - shift, span);
        sum += weights[i] * half * value;
        largest = Math.max(largest, value);
      }
      if (!(value > NEGLIGIBLE * largest && next > done)) break;
      done = next;
    }
    return sum;
  }
}
