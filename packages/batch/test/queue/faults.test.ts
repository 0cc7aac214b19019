import { existsSync, writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { runBatch, runBatchToFile } from "@selinf/batch";
import { createRandom } from "@selinf/numerics";
import { describe, expect, it } from "vitest";
import { lines, scratchPaths, sleepers, until } from "../support.js";
import { expectEachOnce, startCluster } from "./support.js";

const freshPath = scratchPaths();
const FOR_EVER_MS = 600_000;

/** Jobs of which one cannot end until `open` is called. */
function gated(count: number, place: number) {
  const [batch, file] = [sleepers(count, 0), freshPath()];
  const jobs = batch.jobs.with(place, { ...batch.jobs[place], method: "needs", options: { file, waits: true } });
  return { batch: { ...batch, jobs }, open: () => writeFileSync(file, "") };
}

// These mostly wait, each on a server of its own.
describe.concurrent("faults", () => {
  it("500 jobs under random kills of workers, sender and Redis end once each, and leave no key", async (test) => {
    const cluster = await startCluster(test, freshPath);
    const [path, random] = [freshPath(), createRandom(24)];
    const words = cluster.sleeperWords(500, 50, path);
    const workers = [await cluster.startWorker(), await cluster.startWorker()];
    let { server } = cluster;
    let folder: string | undefined;
    let sender = cluster.start(...words);
    const faults = {
      async worker() {
        const victim = random.integer(2);
        await workers[victim].stop();
        // The other is held, so that however long a start takes, jobs are left for the remaining faults.
        workers[1 - victim].send("SIGSTOP");
        workers[victim] = await cluster.startWorker();
        workers[1 - victim].send("SIGCONT");
      },
      async sender() {
        await sender.stop();
        sender = cluster.start(...words);
      },
      async redis() {
        await server.stop();
        server = await cluster.startServer(folder);
      },
      async emptyRedis() {
        folder = freshPath();
        await faults.redis();
      },
    };
    const kinds = ["worker", "worker", "worker", "sender", "sender", "sender", "redis", "redis", "emptyRedis"];
    const finished = () => new Set([...lines(path), ...lines(`${path}.journal`)]).size;
    while (kinds.length > 0) {
      // Each fault strikes a run that has got further since the last.
      const due = finished() + 5 + random.integer(30);
      await until(() => finished() >= due);
      await faults[kinds.splice(random.integer(kinds.length), 1)[0]]();
    }
    expect(await sender.ended).toMatchObject({ status: 0 });
    expectEachOnce(path, { jobs: Array.from({ length: 500 }, (_, i) => ({ id: `y${i}`, data: { y: [i] } })) });
    expect(existsSync(`${path}.journal`)).toBe(false);
    expect(await cluster.keysLeft()).toEqual([]);
  }, 300_000);

  it("a worker killed in the middle of a job leaves it to another", async (test) => {
    const { startWorker, engine } = await startCluster(test, freshPath);
    const victim = await startWorker();
    const [path, log] = [freshPath(), freshPath()];
    const batch = sleepers(12, 400, log);
    const run = runBatchToFile(batch, engine(), path);
    await until(() => lines(log).length > 0);
    await victim.stop();
    await startWorker();
    await run;
    expectEachOnce(path, batch);
  });

  it("the death of the only worker is announced and ends the run, which a slow job does not", async (test) => {
    const { startWorker, engine, notices, keysLeft } = await startCluster(test, freshPath);
    const [worker, log] = [await startWorker(), freshPath()];
    const run = runBatch(sleepers(3, FOR_EVER_MS, log), engine({ timeout: 5 })).catch((error) => error);
    await until(() => lines(log).length > 0);
    expect(await Promise.race([run, sleep(7000, "running")])).toBe("running");
    notices.length = 0;
    await worker.stop();
    expect(await run).toMatchObject({ code: "noWorker", message: expect.stringMatching(/No worker .* for 5 s/) });
    expect(notices).toEqual([expect.stringMatching(/^Waiting for a worker.*gives up after 5 s/)]);
    expect(await keysLeft()).toEqual([]);
  });

  it("a frozen Redis is announced, and the run goes on when it thaws", async (test) => {
    const { startWorker, engine, heard, server } = await startCluster(test, freshPath);
    const [worker, path, { batch, open }] = [await startWorker(), freshPath(), gated(20, 10)];
    const run = runBatchToFile(batch, engine(), path);
    await until(() => lines(path).length === 10);
    server.send("SIGSTOP");
    await until(() => heard(/^Waiting for Redis.*gives up after 60 s/) && /Waiting for Redis/.test(worker.output()));
    server.send("SIGCONT");
    await until(() => heard(/answers again/));
    open();
    expect(await run).toEqual({ jobs: 20, resumed: 0, failed: 0 });
  });

  it("a Redis that stays frozen ends the command, and does not keep a worker from closing", async (test) => {
    const { startWorker, start, sleeperWords, server } = await startCluster(test, freshPath);
    const [worker, log] = [await startWorker(), freshPath()];
    const sender = start(...sleeperWords(3, FOR_EVER_MS, freshPath()), "--log", log, "--queue-timeout", "5");
    await until(() => lines(log).length > 0);
    server.send("SIGSTOP");
    const stderr = /Waiting for Redis.*--queue-timeout.*\nerror: .*not answered for 5 s.*again to resume/;
    expect(await sender.ended).toMatchObject({ status: 2, stderr: expect.stringMatching(stderr) });
    expect(await worker.stop("SIGTERM")).toEqual([0, null]);
  });

  it("a worker that is told to stop finishes its job first, and needs no Redis to stop", async (test) => {
    const { startWorker, engine, server } = await startCluster(test, freshPath);
    const [busy, log] = [await startWorker(), freshPath()];
    const run = runBatch(sleepers(1, 2000, log), engine());
    await until(() => lines(log).length > 0);
    expect(await busy.stop("SIGTERM")).toEqual([0, null]);
    expect((await run)[0].result).toBeDefined();
    const idle = await startWorker();
    await server.stop();
    await until(() => /Lost Redis/.test(idle.output()));
    expect(await idle.stop("SIGTERM")).toEqual([0, null]);
  });

  it.for([
    ["from its append-only file", () => undefined],
    ["with all its data lost", freshPath],
  ])("a Redis that is killed and restarted %s costs no job", async ([, folder], test) => {
    const { startWorker, engine, heard, server, startServer } = await startCluster(test, freshPath);
    await startWorker();
    const [path, { batch, open }] = [freshPath(), gated(120, 50)];
    const run = runBatchToFile(batch, engine(), path);
    await until(() => lines(path).length === 50);
    await server.stop();
    await until(() => heard(/^Lost Redis/));
    open();
    await startServer(folder());
    expect(await run).toEqual({ jobs: 120, resumed: 0, failed: 0 });
    expect(lines(path).map((line) => JSON.parse(line).id)).toEqual(batch.jobs.map(({ id }) => id));
  });

  it("a Redis that comes back without the run's database gets nothing in database 0", async (test) => {
    const { engine, url, server, startServer, ask } = await startCluster(test, freshPath);
    const run = runBatch(sleepers(3, 0), engine({ url: `${url}/5`, timeout: 8 })).catch((error) => error.message);
    await until(async () => /db5/.test(await ask("info", "keyspace")));
    await server.stop();
    await startServer(freshPath(), { databases: "2" });
    expect(await run).toMatch(/not answered .*no database of that number/);
    expect(await ask("keys", "*")).toEqual([]);
  });

  it("Ctrl-C removes the run from Redis and from the worker's threads", async (test) => {
    const { startWorker, start, sleeperWords, engine, keysLeft } = await startCluster(test, freshPath);
    const log = freshPath();
    await startWorker();
    const sender = start(...sleeperWords(50, FOR_EVER_MS, freshPath()), "--log", log);
    await until(() => lines(log).length > 0);
    expect(await sender.stop("SIGINT")).toMatchObject({
      signal: "SIGINT",
      stderr: expect.stringMatching(/Interrupted/),
    });
    expect(await keysLeft()).toEqual([]);
    expect((await runBatch(sleepers(1, 0), engine()))[0].result).toBeDefined();
  });

  it("what a killed sender leaves expires, and the next run into its file removes it at once", async (test) => {
    const { startWorker, start, sleeperWords, engine, ask, keysLeft } = await startCluster(test, freshPath);
    const [path, log] = [freshPath(), freshPath()];
    const sender = start(...sleeperWords(50, FOR_EVER_MS, path), "--log", log);
    await until(async () => (await ask("llen", "bull:selinf:wait")) === 50);
    await sender.stop();
    const left = (await keysLeft()).filter((key) => /[0-9a-f]{32}/.test(key));
    expect(left.length).toBeGreaterThan(50);
    expect(await Promise.all(left.map((key) => ask("ttl", key)))).not.toContain(-1);
    const run = runBatchToFile(sleepers(1, 0), engine(), path);
    await until(async () => (await ask("llen", "bull:selinf:wait")) === 1);
    await startWorker();
    await run;
    expect([lines(log), await keysLeft()]).toEqual([[], []]);
  });

  it("another run gets past a killed sender's jobs, expired or not", async (test) => {
    const { startWorker, start, sleeperWords, engine, ask } = await startCluster(test, freshPath);
    const sender = start(...sleeperWords(50, FOR_EVER_MS, freshPath()));
    await until(async () => (await ask("llen", "bull:selinf:wait")) === 50);
    await sender.stop();
    const jobs = await ask("keys", "bull:selinf:*-1?");
    expect(await ask("del", ...jobs)).toBe(10);
    await startWorker();
    expect((await runBatch(sleepers(1, 0), engine()))[0].result).toBeDefined();
    expect(await ask("keys", "bull:selinf:*-[0-9]*")).toEqual([]);
    expect(await ask("exists", "bull:selinf:failed", "bull:selinf:completed")).toBe(0);
  });
});
