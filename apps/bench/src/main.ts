import { cpus } from "node:os";
import { findEntries, runIsolated } from "../../../scripts/suites.js";
import type { Reading } from "./benchmark.js";
import type { BenchmarkReport } from "./worker.js";

function describeReading({ label, value, unit, atMost, atLeast }: Reading): string {
  const missed = value > (atMost ?? Infinity) || value < (atLeast ?? -Infinity);
  const target = atMost !== undefined ? `at most ${atMost}` : atLeast !== undefined ? `at least ${atLeast}` : "";
  return `${label} ${Number(value.toPrecision(3))} ${unit}${target && ` (target ${target}${missed ? ": MISSED" : ""})`}`;
}

const entries = await findEntries("bench", "benchmarks", process.argv.slice(2));
console.log(`Node ${process.version}, ${cpus()[0]?.model}. Times are median CPU time after warming up.\n`);
for (const entry of entries) {
  try {
    const { description, readings, note } = await runIsolated<BenchmarkReport>(entry);
    console.log(`${entry.suite}/${entry.name}: ${description}${note ? ` [${note}]` : ""}`);
    for (const reading of readings) console.log(`    ${describeReading(reading)}`);
  } catch (error) {
    console.error((error as Error).message);
    process.exitCode = 1;
  }
}
