import { cpus } from "node:os";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { entryIn, findEntries, runIsolated } from "../../../scripts/suites.js";
import type { Reading } from "./benchmark.js";
import type { BenchmarkReport } from "./worker.js";

function describeReading({ label, value, unit, atMost, atLeast }: Reading): string {
  const missed = value > (atMost ?? Infinity) || value < (atLeast ?? -Infinity);
  const target =
    atMost !== undefined && atMost < Infinity
      ? `at most ${atMost}`
      : atLeast !== undefined
        ? `at least ${atLeast}`
        : "";
  return `${label} ${Number(value.toPrecision(3))} ${unit}${target && ` (target ${target}${missed ? ": MISSED" : ""})`}`;
}

/** A time may exceed the baseline's by this factor before it is marked. */
const MAX_SLOWDOWN = 1.1;

/** Each reading at its best over several runs, since a busy machine only ever adds time. */
function bestOf([first, ...rest]: BenchmarkReport[]): BenchmarkReport {
  const least = (reading: Reading, i: number): number =>
    Math.min(reading.value, ...rest.map(({ readings }) => readings[i].value));
  return {
    ...first,
    readings: first.readings.map((reading, i) =>
      reading.unit === "ms" ? { ...reading, value: least(reading, i) } : reading,
    ),
  };
}

function describeChange({ label, value, unit }: Reading, baseline?: BenchmarkReport): string {
  const before = baseline?.readings.find((reading) => reading.label === label)?.value;
  if (before === undefined) return "";
  const slower = unit === "ms" && value > MAX_SLOWDOWN * before;
  return `; baseline ${Number(before.toPrecision(3))}, ratio ${(value / before).toFixed(2)}${slower ? ": SLOWER" : ""}`;
}

const { values, positionals } = parseArgs({
  options: { baseline: { type: "string" }, rounds: { type: "string", default: "1" } },
  allowPositionals: true,
});
const entries = await findEntries("bench", "benchmarks", positionals);
console.log(`Node ${process.version}, ${cpus()[0]?.model}. Times are median CPU time after warming up.\n`);
for (const entry of entries) {
  try {
    const other = values.baseline ? await entryIn(resolve(values.baseline), "bench", "benchmarks", entry) : undefined;
    const [own, others]: BenchmarkReport[][] = [[], []];
    do {
      own.push(await runIsolated<BenchmarkReport>(entry));
      // An entry may use an option that the baseline does not know.
      const report = other && (await runIsolated<BenchmarkReport>(other).catch(() => undefined));
      if (report) others.push(report);
    } while (own.length < Number(values.rounds));
    const { description, readings, note } = bestOf(own);
    const baseline = others.length > 0 ? bestOf(others) : undefined;
    console.log(`${entry.suite}/${entry.name}: ${description}${note ? ` [${note}]` : ""}`);
    for (const reading of readings) console.log(`    ${describeReading(reading)}${describeChange(reading, baseline)}`);
    if (values.baseline && !baseline) console.log("    The baseline cannot run this entry.");
  } catch (error) {
    console.error((error as Error).message);
    process.exitCode = 1;
  }
}
