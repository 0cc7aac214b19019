import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { queue, readBatchOutput, runBatch, runBatchToFile, threads } from "@selinf/batch";
import { Queue } from "bullmq";
import { afterEach, beforeEach, expect, it, vi } from "vitest";
import { freePort, launch, password, startRedis } from "../../../../scripts/redis-server.js";
import { faultyPlugin, lassoBatch, plugins, scratchPaths } from "../support.js";

const selinf = fileURLToPath(new URL("../../../../apps/cli/bin/selinf.js", import.meta.url));
const command = (...args: string[]) =>
  spawnSync(process.execPath, [selinf, ...args], { encoding: "utf8", timeout: 60_000 });
const freshPath = scratchPaths();
const read = (path: string) => (existsSync(path) ? readFileSync(path, "utf8") : "");
const lines = (path: string) => read(path).split("\n").slice(0, -1);
const until = (condition) => vi.waitUntil(condition, { timeout: 60_000, interval: 20 });

let port: number;
let url: string;
let folder: string;
let running = [];

async function startWorker(extra = ["--plugin", faultyPlugin]) {
  const worker = await launch(
    process.execPath,
    [selinf, ...extra, "worker", "--queue", url, "--threads", "1"],
    /Taking jobs/,
  );
  running.push(worker);
  return worker;
}

function sleepers(count: number, ms: number, log: string) {
  const batch = lassoBatch(count);
  return { ...batch, jobs: batch.jobs.map((job) => ({ ...job, method: "sleeps", options: { ms, log } })) };
}

function expectEachOnce(path: string, { jobs }) {
  const found = readBatchOutput(read(path)).map(({ id, result }) => [id, result?.details.first]);
  expect(found).toEqual(jobs.map(({ id, data }) => [id, data.y[0]]));
}

beforeEach(async () => {
  [port, folder] = [await freePort(), freshPath()];
  url = `redis://:${password}@127.0.0.1:${port}`;
  running = [await startRedis(port, folder)];
});
afterEach(() => Promise.all(running.map((process) => process.stop())));

it("gives the threads' output byte for byte with two workers, and leaves no job behind", async () => {
  const workers = [await startWorker(), await startWorker()];
  const batch = lassoBatch(600);
  batch.jobs[7].data.y[0] = Infinity;
  const [local, remote] = [freshPath(), freshPath()];
  await runBatchToFile(batch, threads({ plugins }), local);
  expect(await runBatchToFile(batch, queue({ url }), remote)).toEqual({ jobs: 600, resumed: 0, failed: 1 });
  expect(read(remote)).toBe(read(local));
  for (const worker of workers) {
    expect(await worker.stop("SIGTERM")).toEqual([0, null]);
    expect(worker.output()).not.toContain(password);
  }
  const keys = spawnSync("redis-cli", ["-p", String(port), "-a", password, "keys", "*"], { encoding: "utf8" }).stdout;
  expect(keys).toContain("bull:selinf:meta");
  expect(keys).not.toMatch(/[0-9a-f]{32}/);
});

it("gives the same file from the command by either engine", async () => {
  await startWorker([]);
  const [local, remote] = [freshPath(), freshPath()];
  const common = ["batch", "lasso", "--example", "diabetes", "--responses", "s*", "--exclude", "sex"];
  expect(command(...common, "--output", local).status).toBe(0);
  expect(command(...common, "--output", remote, "--queue", url).status).toBe(0);
  expect(lines(remote)).toHaveLength(6);
  expect(read(remote)).toBe(read(local));
});

it("records every job exactly once when a worker is killed in the middle of one", async () => {
  const [victim] = [await startWorker(), await startWorker()];
  const [path, log] = [freshPath(), freshPath()];
  const batch = sleepers(12, 400, log);
  const run = runBatchToFile(batch, queue({ url }), path);
  await until(() => lines(log).includes(String(victim.pid)));
  await victim.stop();
  await run;
  expectEachOnce(path, batch);
  expect(lines(log).length).toBeGreaterThan(12);
});

it.each([
  ["from its append-only file", () => folder],
  ["with all its data lost", () => freshPath()],
])("records every job exactly once when Redis is killed and restarted %s", async (_, folderAfter) => {
  await Promise.all([startWorker(), startWorker()]);
  const [path, notices] = [freshPath(), []];
  const batch = sleepers(120, 50, freshPath());
  const run = runBatchToFile(batch, queue({ url, onNotice: (message) => notices.push(message) }), path);
  await until(() => lines(path).length >= 50);
  await running[0].stop();
  await until(() => notices.some((message) => message.startsWith("Lost Redis")));
  expect(lines(path).length).toBeLessThan(120);
  running.push(await startRedis(port, folderAfter()));
  await run;
  expectEachOnce(path, batch);
  expect(notices.join()).not.toContain(password);
});

it("says that it waits for a worker, which then runs only its own plugins and survives what is no job", async () => {
  const notices = [];
  const batch = sleepers(1, 0, freshPath());
  const run = runBatch(batch, queue({ url, onNotice: (message) => notices.push(message) }));
  await until(() => notices.some((message) => message.startsWith("Waiting for a worker")));
  await startWorker([]);
  expect((await run)[0].error.code).toBe("unknownMethod");

  const raw = new Queue("selinf", { connection: { host: "127.0.0.1", port, password } });
  await raw.add("analysis", { plugins: [faultyPlugin], method: "exits" });
  await until(async () => (await raw.getFailedCount()) === 1);
  await raw.close();
  expect((await runBatch(lassoBatch(1), queue({ url })))[0].result.method).toBe("lasso");
});

it("names the cause, and never the password, when Redis cannot be used", async () => {
  const cases = [
    [
      `redis://:${password}@127.0.0.1:${await freePort()}`,
      /Cannot reach Redis at redis:\/\/127.0.0.1:\d+: ECONNREFUSED/,
    ],
    [`redis://:not-${password}@127.0.0.1:${port}`, /password is missing or wrong/],
    [`redis://127.0.0.1:${port}`, /password is missing or wrong/],
    [`redis://:${password}/@127.0.0.1:${port}`, /must look like/],
  ];
  for (const [address, message] of cases) {
    for (const words of [
      ["worker"],
      ["batch", "lasso", "--example", "diabetes", "--responses", "y", "--output", freshPath()],
    ]) {
      const { status, stderr } = command(...words, "--queue", address);
      expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
      expect(stderr).not.toContain(password);
    }
  }
  expect(command("worker", `--queu=${url}`).stderr).toMatch(/unknown option '--queu=redis:\/\/\*\*\*@127/);
});
