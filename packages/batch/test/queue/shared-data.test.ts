import { readFileSync } from "node:fs";
import { queue, runBatchToFile, startWorker, threads } from "@selinf/batch";
import { expect, it, onTestFinished } from "vitest";
import { freePort, password, startRedis } from "../../../../scripts/redis-server.js";
import { lassoBatch, plugins, scratchPaths } from "../support.js";

const freshPath = scratchPaths();

it("gives each run its own design when one worker serves several", async () => {
  const port = await freePort();
  const url = `redis://:${password}@127.0.0.1:${port}`;
  const redis = await startRedis(port, freshPath());
  onTestFinished(() => redis.stop());
  const worker = await startWorker({ url, plugins, threads: 1 });
  onTestFinished(() => worker.close());
  const output = async (batch, engine) => {
    const path = freshPath();
    await runBatchToFile(batch, engine, path);
    return readFileSync(path, "utf8");
  };
  const first = lassoBatch(1, { lambda: 0.2, sigma: 1 });
  const second = { ...first, shared: { x: first.shared.x.toReversed() } };
  await output(first, queue({ url }));
  expect(await output(second, queue({ url }))).toBe(await output(second, threads({ plugins, threads: 1 })));
});
