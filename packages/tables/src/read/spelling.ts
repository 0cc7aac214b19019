// A byte per cell records what its number does not: 16 × places + leading zeros, or a word for a gap. 0 is neither.

export const MISSING_WORDS: readonly string[] = ". NA na N/A n/a NaN nan NAN null Null NULL #N/A <NA>".split(" ");
const FIRST_WORD: number = 240;
const MOST_PLACES: number = 14;
const MOST_ZEROS: number = 15;

/** The format of a number written with `zeros` needless zeros in front, and `places` decimals of which the last is 0. */
export function paddedFormat(places: number, zeros: number): number {
  return places > MOST_PLACES || zeros > MOST_ZEROS ? 0 : 16 * places + zeros;
}

export function missingFormat(word: string): number {
  return FIRST_WORD + MISSING_WORDS.indexOf(word);
}

export function missingWordOf(format: number = 0): string | undefined {
  return format < FIRST_WORD ? undefined : MISSING_WORDS[format - FIRST_WORD];
}

/** A number with the zeros that it was written with. */
export function spell(value: number, format: number = 0): string {
  if (format === 0) return String(value);
  const places = format >> 4;
  const digits = places > 0 ? Math.abs(value).toFixed(places) : String(Math.abs(value));
  return `${value < 0 ? "-" : ""}${"0".repeat(format & 15)}${digits}`;
}

/** The format of a plain numeral; undefined for any other way to write a number. */
export function formatOf(text: string, mark: string): number | undefined {
  const parts = /^-?(0*)\d+(?:([.,])(\d+))?$/.exec(text);
  if (!parts || (parts[2] ?? mark) !== mark) return undefined;
  return paddedFormat(parts[3]?.endsWith("0") ? parts[3].length : 0, parts[1].length);
}
