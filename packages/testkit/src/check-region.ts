import {
  type Conditioning,
  checkAnyData,
  createContext,
  type DataInput,
  type InferOptions,
  InputError,
  type Selector,
  type Slice,
} from "@selinf/core";
import { contains, support } from "@selinf/numerics";
import { CheckError, ensure } from "./check-error.js";
import { firstDifference, leavingUnchanged, snapshot } from "./compare.js";

/** How `checkRegion` probes. It takes the options of `infer` as well. */
export interface RegionCheckOptions<Data, Selection> extends InferOptions {
  /**
   * The part of a selection that a slice's region holds fixed, as plain data. Default: the conditioning's own
   * `heldFixed`, or else the whole selection.
   */
  heldFixed?(selection: Selection, slice: Slice<Data>): unknown;
  /** The region need only lie inside the true one, as when it conditions on more than can be rerun. Default: false. */
  subset?: boolean;
  /** Grid points within 8 standard deviations of each statistic; a few more lie far out. Default: 80. */
  points?: number;
  /** How far to either side of each edge to rerun, in standard deviations. Default: 1e-6. */
  edgeOffset?: number;
}

/** What a passed `checkRegion` covered. */
export interface RegionReport {
  /** The effects whose regions were checked. */
  slices: number;
  /** Their finite edges. */
  edges: number;
  /** The reruns of the selector. */
  reruns: number;
}

const GRID_REACH = 8;
const FAR_REACHES: number[] = [12, 20, 40, 100];

function unitOf({ law, standardError, pivot, observed }: Slice<unknown>): number {
  if (law.family === "normal") return law.sd;
  if (law.family === "chi") return law.scale ?? 1;
  if (law.family === "f") return Math.max(1, observed / 4);
  return pivot ? (standardError ?? 1) : 1;
}

function probesOf(slice: Slice<unknown>, points: number, edgeOffset: number): { edges: number; values: number[] } {
  const { observed, region, law } = slice;
  const unit = unitOf(slice);
  const floor = support(law)[0][0];
  const [lowest, highest] = slice.searched ?? [floor, Infinity];
  const inWindow = (value: number): boolean => value > Math.max(floor, lowest) && value < highest;
  const edges = region.flat().filter(inWindow);
  // A distant edge is known only to a share of its distance.
  const margin = (edge: number): number => edgeOffset * Math.max(unit, Math.abs(edge - observed));
  const from = Math.max(floor, observed - GRID_REACH * unit);
  const values = [
    ...edges.flatMap((edge) => [edge - margin(edge), edge + margin(edge)]),
    ...edges.slice(1).map((edge, i) => (edge + edges[i]) / 2),
    ...Array.from({ length: points }, (_, i) => from + ((i + 0.5) / points) * (observed + GRID_REACH * unit - from)),
    ...FAR_REACHES.flatMap((reach) => [observed - reach * unit, observed + reach * unit]),
  ];
  const clearOfEdges = (value: number): boolean => edges.every((edge) => Math.abs(value - edge) > margin(edge) / 2);
  return {
    edges: edges.length,
    values: [observed, ...values].filter((value) => inWindow(value) && clearOfEdges(value)),
  };
}

/**
 * Checks regions by brute force. It moves the data with each slice's `dataAt`, reruns the selector on a grid and on
 * both sides of each edge, and throws a `CheckError` where the selection and the region disagree.
 *
 * @example
 * ```ts
 * checkRegion(selective(selector, conditioning), { x, y });
 * ```
 */
export function checkRegion<Data, Selection>(
  method: { selector: Selector<Data, Selection>; conditioning: Conditioning<Data, Selection, unknown> },
  input: NoInfer<DataInput<Data>>,
  options: RegionCheckOptions<Data, Selection> = {},
): RegionReport {
  const { selector, conditioning } = method;
  const { heldFixed = conditioning.heldFixed, subset = false, points = 80, edgeOffset = 1e-6, ...run } = options;
  const event = (selection: Selection, slice: Slice<Data>): unknown =>
    snapshot(heldFixed ? heldFixed.call(conditioning, selection, slice) : selection);
  const data = checkAnyData<Data>(input);
  const context = createContext(run);
  const selection = leavingUnchanged(data, selector.name, () => selector.select(data, context));
  const slices = leavingUnchanged(data, selector.name, () => [...conditioning.slices(data, selection, context)]);
  ensure(slices.length > 0, `"${selector.name}" selects nothing from these data, so there is no region to check.`);

  const report: RegionReport = { slices: slices.length, edges: 0, reruns: 0 };
  for (const slice of slices) {
    if (!slice.dataAt) throw new CheckError(`The slice of "${slice.name}" has no dataAt, so it cannot be rerun.`);
    const observedEvent = event(selection, slice);
    const { edges, values } = probesOf(slice, points, edgeOffset);
    report.edges += edges;
    for (const value of values) {
      const inside = contains(slice.region, value);
      if (subset && !inside) continue;
      let outcome: string;
      try {
        const rerun = selector.select(slice.dataAt(value), createContext(run));
        outcome = firstDifference(event(rerun, slice), observedEvent) === undefined ? "the same" : "different";
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        outcome = `refused (${error.message})`;
      }
      report.reruns++;
      ensure(
        inside === (outcome === "the same"),
        `The region of "${slice.name}" ${inside ? "holds" : "leaves out"} ${value}, but there the selection is ${outcome}. ` +
          `The statistic is ${slice.observed} and the region ${slice.region.map((piece) => `[${piece.join(", ")}]`).join(" ")}.`,
      );
    }
  }
  return report;
}
