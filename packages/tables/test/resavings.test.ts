import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { datasetPath } from "../../../test/support/data.js";
import { inChunks, read, workbook } from "./files.js";

const write = (rows, delimiter = ",", cell = (value) => value ?? "NA", end = "\n") =>
  rows.map((row) => row.map(cell).join(delimiter) + end).join("");
const numbersAs = (spell) => (value) => (typeof value === "number" ? spell(value) : (value ?? "NA"));
const inLocale = (locale) => numbersAs((value) => value.toLocaleString(locale, { maximumFractionDigits: 20 }));
const likeR = (value) => (typeof value === "string" ? `"${value}"` : (value ?? "NA"));
const missingAs = (mark) => (rows) => write(rows, ",", (value) => value ?? mark);
const indexed = (rows, corner, label) => rows.map((row, at) => (at === 0 ? [...corner, ...row] : [label(at), ...row]));
const records = ([names, ...rows]) => rows.map((row) => Object.fromEntries(names.map((name, at) => [name, row[at]])));
const byColumn = ([names, ...rows], make) =>
  JSON.stringify(Object.fromEntries(names.map((name, at) => [name, make(rows.map((row) => row[at]))])));
const totals = (rows) =>
  rows[0].map((_, at) => (at === 0 ? "Total" : rows.slice(1).reduce((sum, row) => sum + (Number(row[at]) || 0), 0)));

/** Each way of saving, and the option that its message may ask for. */
const FORMS = {
  "byte-order mark": [(rows) => Buffer.from(`\ufeff${write(rows)}`)],
  "UTF-16 with tabs": [(rows) => Buffer.from(`\ufeff${write(rows, "\t")}`, "utf16le")],
  "UTF-16, big-endian": [(rows) => Buffer.from(`\ufeff${write(rows)}`, "utf16le").swap16()],
  "UTF-16 without a mark": [(rows) => Buffer.from(write(rows), "utf16le")],
  "Windows-1252": [(rows) => Buffer.from(`Données\n\n${write(rows)}`, "latin1")],
  CRLF: [(rows) => write(rows, ",", undefined, "\r\n")],
  CR: [(rows) => write(rows, ",", undefined, "\r")],
  "mixed line ends": [(rows) => write(rows).replace("\n", "\r\n").trimEnd()],
  tabs: [(rows) => write(rows, "\t")],
  pipes: [(rows) => write(rows, "|")],
  "aligned with spaces": [(rows) => write(rows, " ", (value) => String(value ?? "NA").padStart(20))],
  "a sep= line": [(rows) => `sep=;\n${write(rows, ";")}`],
  "decimal commas": [
    (rows) =>
      write(
        rows,
        ";",
        numbersAs((value) => String(value).replace(".", ",")),
      ),
  ],
  "quoted decimal commas": [
    (rows) =>
      write(
        rows,
        ",",
        numbersAs((value) => `"${String(value).replace(".", ",")}"`),
      ),
  ],
  "thousands commas": [(rows) => write(rows, ",", (value) => `"${inLocale("en-US")(value)}"`), { decimal: "point" }],
  "thousands points": [(rows) => write(rows, ";", inLocale("de-DE")), { decimal: "comma" }],
  "thousands spaces": [(rows) => write(rows, ";", inLocale("fr-FR"))],
  "thousands apostrophes": [(rows) => write(rows, ";", inLocale("de-CH"))],
  exponents: [
    (rows) =>
      write(
        rows,
        ",",
        numbersAs((value) => value.toExponential().toUpperCase()),
      ),
  ],
  "spaces around cells": [(rows) => write(rows, ",", (value) => ` ${value ?? ""} `)],
  "a space before quotes": [(rows) => write(rows, ", ", likeR)],
  "a title, and blank rows": [(rows) => `\nStudy data, final\n\n${write(rows)}\n\n,,\n`],
  "a padded title": [(rows) => write([rows[0].map((_, at) => (at ? "" : "Study")), ...rows])],
  "export details": [(rows) => `Exported,2024-01-31\nRows,100\n\n${write(rows)}`],
  comments: [(rows) => `# saved by a script, a, b\n${write(rows)}`],
  "a code fence": [(rows) => `\`\`\`csv\n${write(rows)}\`\`\`\n`],
  "a blank row inside": [(rows) => write([...rows.slice(0, 5), [], ...rows.slice(5)])],
  "a delimiter after each row": [(rows) => write(rows, ",", undefined, ",\n")],
  "a totals row": [(rows) => write([...rows, totals(rows)])],
  "R's write.csv": [(rows) => write(indexed(rows, [""], String), ",", likeR)],
  "R's write.table": [(rows) => write(indexed(rows, [], String), " ", likeR)],
  "R's write.table with commas": [(rows) => write(indexed(rows, [], String), ",", likeR)],
  "pandas' index": [(rows) => missingAs("")(indexed(rows, [""], (at) => at - 1))],
  "pandas' index, saved twice": [(rows) => write(indexed(rows, ["Unnamed: 0"], (at) => at - 1))],
  ...Object.fromEntries(["", "NaN", "null", ".", "#N/A"].map((mark) => [`missing as "${mark}"`, [missingAs(mark)]])),
  gzip: [(rows) => gzipSync(write(rows))],
  "a stream": [(rows) => inChunks(gzipSync(write(rows)), 100)],
  xlsx: [(rows) => workbook({ data: rows })],
  "xlsx with a title, from B3": [
    (rows) => workbook({ empty: [], data: [["Study"], [], ...rows.map((row) => [null, ...row])] }),
  ],
  "JSON records": [(rows) => JSON.stringify(records(rows), null, 1)],
  "JSON records in a field": [(rows) => JSON.stringify({ version: 1, data: records(rows) })],
  "JSON rows": [(rows) => JSON.stringify(rows)],
  "JSON columns": [(rows) => byColumn(rows, (column) => column)],
  "pandas' JSON": [(rows) => byColumn(rows, (column) => ({ ...column }))],
  "pandas' split JSON": [([columns, ...data]) => JSON.stringify({ columns, index: data.map((_, at) => at), data })],
  "JSON Lines from Python": [
    (rows) =>
      records(rows)
        .map((record) => JSON.stringify(record).replaceAll("null", "NaN"))
        .join("\n"),
  ],
};

describe.each(["diabetes", "birthwt", "pbc", "nile"])("%s", (name) => {
  const parse = (cell) => (cell === "NA" ? null : Number.isNaN(Number(cell)) ? cell : Number(cell));
  const rows = readFileSync(datasetPath(name), "utf8")
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(",").map(parse));

  test.each(Object.entries(FORMS))("%s", async (_, [save, options]) => {
    // Where all numbers are whole, nothing tells 1,234 from 1.234; to-data.test.ts has the message.
    const whole = name === "birthwt" || name === "nile";
    expect(await read(save(rows), whole ? options : undefined)).toEqual(rows);
  });
});
