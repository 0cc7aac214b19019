import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import Papa from "papaparse";

/** Reads a JSON fixture, turning the strings "Infinity" and "-Infinity" into numbers. */
export function readFixture(url: URL) {
  return JSON.parse(readFileSync(url, "utf8"), (_, value) =>
    value === "Infinity" || value === "-Infinity" ? Number(value) : value,
  );
}

export function datasetPath(name: string) {
  return fileURLToPath(new URL(`../../packages/datasets/data/${name}.csv`, import.meta.url));
}

/** An example data set as one object per row. */
export function datasetRows(name: string) {
  return Papa.parse(readFileSync(datasetPath(name), "utf8"), {
    header: true,
    dynamicTyping: true,
    skipEmptyLines: true,
  }).data;
}

export function diabetes() {
  const rows = datasetRows("diabetes");
  const names = Object.keys(rows[0]).filter((name) => name !== "y");
  return { x: rows.map((row) => names.map((name) => row[name])), y: rows.map((row) => row.y), names };
}
