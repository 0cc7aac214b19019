import { runBatch, runBatchToFile, threads } from "@selinf/batch";
import { Queue } from "bullmq";
import { describe, expect, it } from "vitest";
import { freePort, password } from "../../../../scripts/redis-server.js";
import { faultyPlugin, lassoBatch, lines, plugins, read, scratchPaths, sleepers, until } from "../support.js";
import { startCluster } from "./support.js";

const freshPath = scratchPaths();

it("gives the threads' output byte for byte with two workers, and leaves no job behind", async (test) => {
  const { startWorker, engine, ask } = await startCluster(test, freshPath);
  const workers = [await startWorker(), await startWorker()];
  const batch = lassoBatch(300);
  batch.jobs[7].data.y[0] = Infinity;
  const [local, remote] = [freshPath(), freshPath()];
  await runBatchToFile(batch, threads({ plugins }), local);
  expect(await runBatchToFile(batch, engine(), remote)).toEqual({ jobs: 300, resumed: 0, failed: 1 });
  expect(read(remote)).toBe(read(local));
  for (const worker of workers) {
    expect(await worker.stop("SIGTERM")).toEqual([0, null]);
    expect(worker.output()).not.toContain(password);
  }
  const keys = await ask("keys", "*");
  expect(keys).toContain("bull:selinf:meta");
  expect(keys.join()).not.toMatch(/[0-9a-f]{32}/);
});

it("gives the same file from the command by either engine", async (test) => {
  const { startWorker, start, url } = await startCluster(test, freshPath);
  await startWorker([]);
  const [local, remote] = [freshPath(), freshPath()];
  const common = ["batch", "lasso", "--example", "diabetes", "--responses", "s*", "--exclude", "sex"];
  expect((await start(...common, "--output", local).ended).status).toBe(0);
  expect((await start(...common, "--output", remote, "--queue", url).ended).status).toBe(0);
  expect(lines(remote)).toHaveLength(6);
  expect(read(remote)).toBe(read(local));
});

it("says that it waits for a worker, which then runs only its own plugins and survives what is no job", async (test) => {
  const { startWorker, engine, heard, port } = await startCluster(test, freshPath);
  const run = runBatch(sleepers(1, 0), engine());
  await until(() => heard(/^Waiting for a worker.*gives up after 600 s/));
  await startWorker([]);
  expect((await run)[0].error.code).toBe("unknownMethod");

  const raw = new Queue("selinf", { connection: { host: "127.0.0.1", port, password } });
  await raw.add("analysis", { plugins: [faultyPlugin], method: "exits" });
  await until(async () => (await raw.getFailedCount()) === 1);
  await raw.close();
  expect((await runBatch(lassoBatch(1), engine()))[0].result.method).toBe("lasso");
});

describe("names the cause, and never the password", () => {
  it("when Redis cannot be used", async (test) => {
    const { start, port, url, ask } = await startCluster(test, freshPath);
    const cases = [
      [
        `redis://:${password}@127.0.0.1:${await freePort()}`,
        /Cannot reach Redis at redis:\/\/127.0.0.1:\d+: ECONNREFUSED/,
      ],
      [`redis://:not-${password}@127.0.0.1:${port}`, /password is missing or wrong/],
      [`redis://127.0.0.1:${port}`, /password is missing or wrong/],
      [`redis://:${password}/@127.0.0.1:${port}`, /must look like/],
      [`${url}/99`, /no database of that number/],
    ];
    for (const [address, message] of cases) {
      for (const words of [
        ["worker"],
        ["batch", "lasso", "--example", "diabetes", "--responses", "y", "--output", freshPath()],
      ]) {
        const { status, stderr } = await start(...words, "--queue", address).ended;
        expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
        expect(stderr).not.toContain(password);
      }
    }
    expect(await ask("keys", "*")).toEqual([]);
    expect((await start("worker", `--queu=${url}`).ended).stderr).toMatch(
      /unknown option '--queu=redis:\/\/\*\*\*@127/,
    );
  });

  it("when Redis refuses to let it in, or to store its jobs", async (test) => {
    const { engine, ask, server, startServer, port } = await startCluster(test, freshPath);
    await ask("config", "set", "maxmemory", "1");
    await expect(runBatch(sleepers(1, 0), engine())).rejects.toThrow(/refused a command: OOM/);
    await ask("config", "set", "maxmemory", "0");
    // This fails inside the transaction, whose `exec` still resolves.
    await ask("set", "bull:selinf:events", "not a stream");
    await expect(runBatch(sleepers(1, 0), engine())).rejects.toThrow(/refused a command: .*WRONGTYPE/);
    await server.stop();
    await startServer(freshPath(), { requirepass: "", user: ["default", "on", `>${password}`, "-@all"] });
    const refusal = await runBatch(sleepers(1, 0), engine()).catch((error) => error.message);
    expect(refusal).toMatch(new RegExp(`127.0.0.1:${port}: NOPERM`));
  });

  it("when Redis refuses a worker's reply", async (test) => {
    const { engine, ask, startWorker, url } = await startCluster(test, freshPath);
    // The worker may do all that the queue needs, but not touch the list of replies.
    await ask("acl", "setuser", "narrow", "on", `>${password}`, "+@all", "~bull:*", "~selinf:shared:*");
    const worker = await startWorker(undefined, url.replace("//", "//narrow"));
    await expect(runBatch(sleepers(2, 0), engine())).rejects.toThrow(/refused a worker's reply: NOPERM/);
    await until(() => /refused a worker's reply: NOPERM/.test(worker.output()));
  });
});
