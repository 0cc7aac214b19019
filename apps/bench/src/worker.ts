import type { Benchmark, Reading } from "./benchmark.js";
import { cpuTime, peakMegabytes } from "./timing.js";

export interface BenchmarkReport {
  description: string;
  readings: Reading[];
  note?: string;
}

export async function runEntry(suite: { benchmarks: Benchmark[] }, name: string): Promise<BenchmarkReport> {
  const benchmark = suite.benchmarks.find((entry) => entry.name === name) as Benchmark;
  const { description, targetMs, targetMegabytes } = benchmark;
  const readings: Reading[] = [];
  let note: string | undefined;
  const before = process.memoryUsage.rss() / 1e6;
  const work = await benchmark.setup?.();
  if (work) {
    globalThis.gc?.();
    // Memory is read after one run: later runs would add garbage that has not been collected yet.
    const output = await work.run();
    const megabytes = peakMegabytes() - before;
    note = work.note?.(output);
    readings.push({ label: "time", value: await cpuTime(() => work.run()), unit: "ms", atMost: targetMs });
    if (targetMegabytes) readings.push({ label: "memory", value: megabytes, unit: "MB", atMost: targetMegabytes });
  }
  readings.push(...((await benchmark.measure?.()) ?? []));
  return { description, readings, note };
}
