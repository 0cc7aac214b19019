import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Batch, type Engine, queue, runBatchToFile, threads } from "@selinf/batch";
import { createRandom, median } from "@selinf/numerics";
import { linearResponse } from "@selinf/testkit";
import { freePort, launch, password, startRedis } from "../../../../scripts/redis-server.js";
import type { Benchmark, Reading } from "../benchmark.js";
import { sparseRegression } from "../regression-data.js";
import { wallTime } from "../timing.js";

const JOBS = 2000;

function screen(rows: number, columns: number): Batch {
  const { x } = sparseRegression(rows, columns, 0, 0);
  const random = createRandom(2);
  const coefficients = new Array<number>(10).fill(0.3);
  const jobs = Array.from({ length: JOBS }, (_, i) => {
    const y = Float64Array.from(linearResponse(random, x, coefficients).y);
    return { id: `gene${i}`, method: "lasso", data: { y } };
  });
  return { shared: { x }, jobs };
}

async function inFolder<Value>(task: (folder: string) => Promise<Value>): Promise<Value> {
  const folder = mkdtempSync(join(tmpdir(), "selinf-bench-"));
  return task(folder).finally(() => rmSync(folder, { recursive: true }));
}

function timeBatch(batch: Batch, engine: Engine): Promise<number> {
  return inFolder((folder) => wallTime(() => runBatchToFile(batch, engine, join(folder, "results.jsonl"))));
}

async function twoThreads(): Promise<Reading[]> {
  const batch = screen(1000, 500);
  const times: number[][] = [[], []];
  for (let i = 0; i < 6; i++) {
    times[i % 2].push(await timeBatch(batch, threads({ plugins: ["@selinf/polyhedral"], threads: 1 + (i % 2) })));
  }
  const [one, two] = times.map((samples) => median(samples));
  return [
    { label: "one thread", value: (1000 * JOBS) / one, unit: "jobs/s" },
    { label: "two threads", value: (1000 * JOBS) / two, unit: "jobs/s" },
    { label: "gain", value: one / two, unit: "times", atLeast: 1.7 },
  ];
}

async function redisCost(folder: string): Promise<Reading[]> {
  if (spawnSync("redis-server", ["--version"]).error)
    return [{ label: "redis-server is not installed; ran", value: 0, unit: "jobs" }];
  const port = await freePort();
  const url = `redis://:${password}@127.0.0.1:${port}`;
  const server = await startRedis(port, folder);
  const worker = await launch(
    process.execPath,
    ["apps/cli/bin/selinf.js", "worker", "--queue", url, "--threads", "1"],
    /Taking jobs/,
  );
  const spent = (): number[] => {
    const info = execFileSync("redis-cli", ["--no-auth-warning", "-p", String(port), "-a", password, "info"], {
      encoding: "utf8",
    });
    const sum = (pattern: RegExp): number =>
      [...info.matchAll(pattern)].reduce((total, [, value]) => total + Number(value), 0);
    const { user, system } = process.cpuUsage();
    return [
      1000 * sum(/^used_cpu_(?:sys|user):(.*)/gm),
      (user + system) / 1000,
      sum(/^total_net_(?:in|out)put_bytes:(.*)/gm) / 1000,
    ];
  };
  try {
    const batch = screen(1000, 500);
    const before = spent();
    const total = await timeBatch(batch, queue({ url }));
    const [redis, sender, traffic] = spent().map((value, i) => (value - before[i]) / JOBS);
    return [
      { label: "one worker thread, per job", value: total / JOBS, unit: "ms" },
      { label: "CPU time of Redis, per job", value: redis, unit: "ms" },
      { label: "CPU time of the sender, per job", value: sender, unit: "ms" },
      { label: "traffic through Redis, per job", value: traffic, unit: "KB" },
    ];
  } finally {
    await Promise.all([worker.stop(), server.stop()]);
  }
}

const WORK = "2,000 responses on a 1000 × 500 design, lasso with no options, from a built checkout";

export const benchmarks: Benchmark[] = [
  { name: "threads", description: `${WORK}, by the clock`, measure: twoThreads },
  { name: "redis", description: `${WORK}, through Redis with an append-only file`, measure: () => inFolder(redisCost) },
];
