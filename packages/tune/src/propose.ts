import { type Context, InputError, type Label, type SeriesData } from "@selinf/core";
import { binarySegmentation } from "./detectors/binary-segmentation.js";
import type { Detector } from "./detectors/detector.js";
import { type MosumOptions, mosum, mosumOptions } from "./detectors/mosum.js";
import { pelt, peltOptions } from "./detectors/pelt.js";
import { seededOptions, seededSegmentation } from "./detectors/seeded-segmentation.js";
import { segmentationOptions } from "./detectors/segment.js";
import { wildOptions, wildSegmentation } from "./detectors/wild-segmentation.js";
import type { DetectorName, Proposal, TuneOptions } from "./options.js";
import { tuneOptions } from "./schema.js";
import type { Series } from "./series.js";

const SEGMENTERS = { seededSegmentation, binarySegmentation, wildSegmentation, pelt };

const SCHEMAS = {
  seededSegmentation: seededOptions,
  binarySegmentation: segmentationOptions,
  wildSegmentation: wildOptions,
  pelt: peltOptions,
  mosum: mosumOptions,
};

function namedDetector(name: DetectorName, { values }: Series, { detection, sigma, window }: TuneOptions): Detector {
  const unread = Object.keys(detection ?? {}).find((option) => !(option in SCHEMAS[name]));
  if (unread)
    throw new InputError(
      "invalidOption",
      `\`detection.${unread}\` does not apply to the detector "${name}".`,
      `detection.${unread}`,
    );
  const noise = typeof sigma === "number" && !detection?.scaleColumns ? { sigma } : {};
  const hasUnits = (noise.sigma ?? detection?.sigma ?? detection?.threshold) !== undefined;
  const options = { ...noise, scaleColumns: values.columns > 1 && !hasUnits, ...detection };
  return name === "mosum" ? mosum({ window, ...options } as MosumOptions) : SEGMENTERS[name](options);
}

function positionsAfter(wanted: readonly Label[], labels: ArrayLike<Label> | undefined): number[] {
  if (!labels)
    throw new InputError(
      "missingField",
      "`changeAfter` needs the series' `labels`. Without them give `changepoints`.",
      "labels",
    );
  const texts = Array.from(labels, String);
  return wanted.map(String).map((label) => {
    const row = texts.indexOf(label);
    if (row >= 0 && row < texts.length - 1 && texts.lastIndexOf(label) === row) return row + 1;
    const problem =
      row < 0
        ? "labels no observation"
        : row === texts.length - 1
          ? "is the last observation"
          : "labels several observations";
    throw new InputError("invalidOption", `"${label}" in \`changeAfter\` ${problem}.`, "changeAfter");
  });
}

function checked(proposal: Proposal, n: number): number[] {
  const list =
    (proposal as { changepoints?: ArrayLike<number> } | undefined)?.changepoints ?? (proposal as ArrayLike<number>);
  if (typeof list !== "object" || !Number.isInteger(list?.length))
    throw new InputError(
      "invalidOption",
      "A `detector` must return a list of changepoints, or { changepoints }.",
      "detector",
    );
  const positions = Array.from(list);
  for (const position of positions) {
    if (Number.isInteger(position) && position >= 1 && position < n) continue;
    const message = `A changepoint is the number of observations before the change, a whole number from 1 to ${n - 1}; ${position} is not. To give labels, use \`changeAfter\`.`;
    throw new InputError("outOfRange", message, "changepoints");
  }
  return [...new Set(positions)].sort((a, b) => a - b);
}

/** The changepoints to test, ascending and distinct, and the name of the detector if there was one. */
export function propose(
  data: SeriesData,
  series: Series,
  options: TuneOptions,
  context: Context,
): { positions: number[]; detector?: string } {
  const n = series.values.rows;
  if (options.changeAfter) return { positions: checked(positionsAfter(options.changeAfter, data.labels), n) };
  const source = options.changepoints ?? options.detector ?? tuneOptions.detector.default;
  if (typeof source === "function") return { positions: checked(source(data, context), n), detector: "your function" };
  const selector = typeof source === "string" ? namedDetector(source, series, options) : source;
  if (!("select" in selector)) return { positions: checked(selector, n) };
  return { positions: checked(selector.select(data, context), n), detector: selector.name };
}
