/** A cell as a reader found it. Workbooks and JSON give numbers as numbers. */
export type Cell = string | number;

/** A row of cells with its number in the file, from 1. */
export interface Row {
  cells: Cell[];
  number: number;
}

/** The decimal mark; "unknown" when nothing in the file tells whether 1,234 is about 1 or about 1000. */
export type DecimalMark = "point" | "comma" | "unknown";

const MISSING: RegExp = /^(|\.|NA|na|N\/A|n\/a|NaN|nan|NAN|null|Null|NULL|#N\/A|<NA>)$/;
const INFINITE: RegExp = /^[-+]?(inf|Inf|INF|infinity|Infinity|∞)$/;
const PLAIN: RegExp = /^[-+]?(\d+(\.\d*)?|\.\d+)([eE][-+]?\d+)?$/;
/** Groups of three, or India's groups of two before the last three. */
const GROUPED: RegExp = /^[-+]?[1-9](\d{0,2}([, '’])\d{3}(\2\d{3})*|\d?(,\d\d)+,\d{3})(\.\d*)?$/;
/** Longer cells are prose, and are not put to the patterns. */
const LONGEST_NUMBER: number = 400;
const POWERS_OF_TEN: readonly number[] = [
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
  1e21, 1e22,
];

/** Trims a cell, takes off quotes that followed a space, and composes accents. */
export function cleanText(cell: Cell): string {
  const text = String(cell).trim();
  const bare = typeof cell === "string" && cell[0] === " " && /^"[^"]*"$/.test(text) ? text.slice(1, -1).trim() : text;
  return bare.normalize("NFC");
}

export function isMissingText(text: string): boolean {
  return MISSING.test(text);
}

/** The number that a cleaned cell spells with the given decimal mark, or NaN. */
export function parseNumber(text: string, mark: DecimalMark): number {
  if (text.length > LONGEST_NUMBER) return Number.NaN;
  if (mark === "unknown") {
    const [point, comma] = [parseNumber(text, "point"), parseNumber(text, "comma")];
    return Number.isNaN(comma) || comma === point ? point : Number.NaN;
  }
  let plain = text;
  if (/[^ -~]/.test(plain)) {
    // Full-width forms only: all of NFKC would turn 10² into 102.
    plain = plain.replace(/[\uff0b-\uff19]/g, (sign) => sign.normalize("NFKC"));
    plain = plain.replace(/[\u2212\u2013]/g, "-").replace(/\s/g, " ");
  }
  if (mark === "comma") plain = plain.replace(/[.,]/g, (sign) => (sign === "." ? "," : "."));
  if (PLAIN.test(plain)) return Number(plain);
  if (GROUPED.test(plain)) return Number(plain.replace(/[, '’]/g, ""));
  if (INFINITE.test(plain)) return plain[0] === "-" ? Number.NEGATIVE_INFINITY : Number.POSITIVE_INFINITY;
  return Number.NaN;
}

/**
 * The common case without a regular expression or a substring: digits with at most one `decimalCode`, else NaN.
 * An integer below 2^53 over a power of ten up to 1e22 is correctly rounded (Clinger 1990).
 */
export function scanNumber(text: string, start: number, end: number, decimalCode: number): number {
  const negative = text.charCodeAt(start) === 45;
  const first = negative ? start + 1 : start;
  let digits = 0;
  let markAt = -1;
  for (let at = first; at < end; at++) {
    const code = text.charCodeAt(at);
    if (code >= 48 && code <= 57) digits = digits * 10 + (code - 48);
    else if (code === decimalCode && markAt < 0) markAt = at;
    else if ((code | 32) === 101 && at > first && decimalCode === 46) return Number(text.slice(start, end));
    else return Number.NaN;
  }
  if (end - first <= (markAt < 0 ? 0 : 1)) return Number.NaN;
  const places = markAt < 0 ? 0 : end - markAt - 1;
  if (digits > Number.MAX_SAFE_INTEGER || places >= POWERS_OF_TEN.length) {
    const spelled = text.slice(start, end);
    return Number(decimalCode === 44 ? spelled.replace(",", ".") : spelled);
  }
  return (negative ? -digits : digits) / POWERS_OF_TEN[places];
}

/** What a cell looks like before the decimal mark is known. */
export function cellKind(cell: Cell | undefined): "blank" | "missing" | "number" | "text" {
  if (typeof cell === "number") return "number";
  const text = cleanText(cell ?? "");
  if (isMissingText(text)) return text === "" ? "blank" : "missing";
  return Number.isNaN(parseNumber(text, "point")) && Number.isNaN(parseNumber(text, "comma")) ? "text" : "number";
}

/** The number of cells up to the last that is not blank. */
export function extent(cells: readonly Cell[]): number {
  return cells.findLastIndex((cell) => typeof cell === "number" || cell.trim() !== "") + 1;
}

/** The commonest of some counts; of equally common ones, the largest. */
export function commonest(counts: readonly number[]): number {
  const tally = new Map<number, number>();
  for (const count of counts) tally.set(count, (tally.get(count) ?? 0) + 1);
  return [...tally].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0] ?? 0;
}
