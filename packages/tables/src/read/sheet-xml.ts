import { UNSAVED_FORMULA } from "./cells.js";

/** A rectangle of cells, counted from 0, with both ends included. */
export interface CellRange {
  top: number;
  left: number;
  bottom: number;
  right: number;
}

/** A sheet's XML as the reader can take it, and what the reader would not tell. */
export interface PreparedSheet {
  xml: string;
  merges: CellRange[];
  /** The columns that hold durations or times of day. */
  timeColumns: Set<number>;
}

/** The built-in number formats that show a time without a date. */
const TIME_FORMATS: readonly string[] = ["18", "19", "20", "21", "45", "46", "47"];

/** The opening tags of an element, with or without a namespace prefix. */
export function tagsOf(xml: string, element: string): string[] {
  return xml.match(new RegExp(`<(?:\\w+:)?${element}(?=[\\s/>])(?:"[^"<]*"|'[^'<]*'|[^<>"'])*>`, "g")) ?? [];
}

export function attribute(tag: string, name: string): string | undefined {
  return new RegExp(`\\s(?:\\w+:)?${name}\\s*=\\s*(["'])(.*?)\\1`).exec(tag)?.[2];
}

function columnIndex(letters: string): number {
  return [...letters].reduce((column, letter) => column * 26 + letter.charCodeAt(0) - 64, 0) - 1;
}

/** The cell styles that show a time without a date, which the reader would turn into days of 1899. */
export function timeStyles(styles: string): Set<string> {
  const custom = tagsOf(styles, "numFmt").flatMap((tag) => {
    const code = (attribute(tag, "formatCode") ?? "").replace(/&quot;.*?&quot;|\\.|\[(?![hms]+\])[^\]]*\]/gi, "");
    return /[hs]|\[m+\]/i.test(code) && !/[dy]/i.test(code) ? [attribute(tag, "numFmtId")] : [];
  });
  const formats = new Set([...TIME_FORMATS, ...custom]);
  const cellStyles = tagsOf(styles.slice(Math.max(0, styles.search(/<(\w+:)?cellXfs/))), "xf");
  return new Set(cellStyles.flatMap((tag, at) => (formats.has(attribute(tag, "numFmtId")) ? [String(at)] : [])));
}

/** The cells of the rectangle that a sheet spans: one far-off cell makes the reader fill all of it. */
export function spannedCells(xml: string): number {
  let [rows, columns] = [0, 1];
  for (const [, letters, digits] of xml.matchAll(/\sr\s*=\s*["']([A-Za-z]*)([^"']*)["']/g)) {
    rows = Math.max(rows, Number(digits) || 0);
    columns = Math.max(columns, columnIndex(letters) + 1);
  }
  return rows * columns;
}

export function prepareSheet(source: string, times: ReadonlySet<string>): PreparedSheet {
  const timeColumns = new Set<number>();
  const isPlaced = (tag: string): boolean => /\sr\s*=/.test(tag);
  // Cells and rows that hold only a format would stretch the sheet.
  let xml = source
    .replace(/<((?:\w+:)?c) [^<>]*(?:\/>|><\/\1>)/g, (tag) => (isPlaced(tag) ? "" : tag))
    .replace(/<((?:\w+:)?row) [^<>]*(?:\/>|>\s*<\/\1>)/g, (tag) => (isPlaced(tag) ? "" : tag))
    .replace(/<(?:\w+:)?dimension [^<>]*\/>/, "")
    .replace(
      /<((?:\w+:)?)c( [^<>]*)><\1f\b[^<>]*(?:\/>|>[^<]*<\/\1f>)(<\1v ?\/>|<\1v><\/\1v>)?<\/\1c>/g,
      (cell, prefix: string, attributes: string, value?: string) =>
        // A formula may well give an empty text.
        value && attribute(attributes, "t") === "str"
          ? cell
          : `<${prefix}c${attributes.replace(/ t="\w+"/, "")} t="str"><${prefix}v>${UNSAVED_FORMULA}</${prefix}v></${prefix}c>`,
    )
    // The reader would turn #DIV/0! into an empty cell; as text it is reported like any stray word.
    .replace(/(<(?:\w+:)?c [^<>]*?\bt=)"e"/g, '$1"str"');
  if (times.size > 0) {
    xml = xml.replace(/<(?:\w+:)?c(?= )[^<>]* s="(\d+)"[^<>]*>/g, (tag, style: string) => {
      if (!times.has(style) || (attribute(tag, "t") ?? "n") !== "n") return tag;
      timeColumns.add(columnIndex(/ r="([A-Z]+)/.exec(tag)?.[1] ?? "A"));
      return tag.replace(/ s="\d+"/, "");
    });
  }
  const merges = tagsOf(xml, "mergeCell").flatMap((tag): CellRange[] => {
    const ends = /^([A-Z]+)(\d+):([A-Z]+)(\d+)$/.exec(attribute(tag, "ref") ?? "");
    if (!ends) return [];
    return [
      {
        top: Number(ends[2]) - 1,
        left: columnIndex(ends[1]),
        bottom: Number(ends[4]) - 1,
        right: columnIndex(ends[3]),
      },
    ];
  });
  return { xml, merges, timeColumns };
}
