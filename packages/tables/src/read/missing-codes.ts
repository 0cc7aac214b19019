import type { Warning } from "@selinf/core";
import { listSome, quote } from "../wording.js";
import { type DecimalMark, parseNumber } from "./cells.js";

/** The codes in one entry. "-999,-99" is a list, but a number such as "-9,5" and a phrase with a comma are one code. */
function codesIn(entry: string, mark: DecimalMark): string[] {
  const pieces = entry.split(",").map((piece) => piece.trim());
  const isNumber = (text: string): boolean => !Number.isNaN(parseNumber(text, mark === "comma" ? mark : "point"));
  return isNumber(entry) || (/\s/.test(entry) && !pieces.every(isNumber)) ? [entry] : pieces;
}

/** The user's own spellings of a missing value, and which of them were met. */
export class MissingCodes {
  readonly any: boolean;
  private readonly byValue: Map<number | string, string> = new Map();
  private readonly unmet: Set<string> = new Set();

  constructor(entries: readonly string[], mark: DecimalMark) {
    for (const entry of entries) this.byValue.set(entry.trim(), entry.trim());
    for (const code of entries.flatMap((entry) => codesIn(entry.trim(), mark)).filter(Boolean)) {
      const own = parseNumber(code, mark);
      const value = Number.isNaN(own) ? parseNumber(code, "point") : own;
      if (!Number.isNaN(value)) this.byValue.set(value, code);
      this.byValue.set(code, code);
      this.unmet.add(code);
    }
    this.any = this.byValue.size > 0;
  }

  matches(cell: number | string): boolean {
    const code = this.byValue.get(cell);
    if (code !== undefined) this.unmet.delete(code);
    return code !== undefined;
  }

  get warnings(): Warning[] {
    if (this.unmet.size === 0) return [];
    const codes = [...this.unmet];
    const advice = codes.some((code) => code.includes(",")) ? " If that is a list, give `missing` once for each." : "";
    return [
      { code: "unusedOption", message: `No cell holds the \`missing\` code ${listSome(codes, quote)}.${advice}` },
    ];
  }
}
