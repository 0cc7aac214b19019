import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { queue, readBatchOutput } from "@selinf/batch";
import Redis from "ioredis";
import { expect } from "vitest";
import { freePort, launch, password, startRedis } from "../../../../scripts/redis-server.js";
import { faultyPlugin, read } from "../support.js";

const selinf = fileURLToPath(new URL("../../../../apps/cli/bin/selinf.js", import.meta.url));

/** A Redis server of one test's own, and ways to start what uses it. All of it ends with the test. */
export async function startCluster({ onTestFinished }, freshPath: () => string) {
  const [port, folder] = [await freePort(), freshPath()];
  const url = `redis://:${password}@127.0.0.1:${port}`;
  const running = [];
  onTestFinished(() => Promise.all(running.map((process) => process.stop())));
  const kept = (process) => running[running.push(process) - 1];
  const startServer = async (directory = folder, settings = {}) => kept(await startRedis(port, directory, settings));
  const notices = [];
  const ask = async (...command: string[]) => {
    const redis = new Redis(url);
    return redis.call(...command).finally(() => redis.disconnect());
  };
  /** Starts the command. */
  const start = (...words: string[]) => {
    const child = spawn(process.execPath, [selinf, ...words], { stdio: ["ignore", "ignore", "pipe"] });
    const ended = Promise.all([child.stderr.toArray(), once(child, "close")]).then(([text, [status, signal]]) => ({
      status,
      signal,
      stderr: text.join(""),
    }));
    const stop = (signal = "SIGKILL") => {
      child.kill(signal);
      return ended;
    };
    return kept({ ended, stop });
  };
  return {
    port,
    url,
    notices,
    ask,
    start,
    startServer,
    server: await startServer(),
    heard: (pattern: RegExp) => notices.some((message) => pattern.test(message)),
    engine: (options = {}) => queue({ url, onNotice: (message) => notices.push(message), ...options }),
    /** Every key but the queue's settings, and the mark that a live worker renews. */
    keysLeft: async () => (await ask("keys", "*")).filter((key) => !/^bull:selinf:(meta|stalled-check)$/.test(key)),
    async startWorker(plugins = ["--plugin", faultyPlugin], address = url) {
      const words = [selinf, ...plugins, "worker", "--queue", address, "--threads", "1"];
      return kept(await launch(process.execPath, words, /Taking jobs/));
    },
    /** The command's words for `count` jobs of `ms` each, of which job i is named yi and has the result i. */
    sleeperWords(count: number, ms: number, output: string) {
      const numbers = Array.from({ length: count }, (_, i) => i);
      const rows = [0, 1, 2].map((row) => [row, ...numbers.map((i) => i + row)]);
      writeFileSync(`${output}.csv`, [["x", ...numbers.map((i) => `y${i}`)], ...rows].join("\n"));
      const flags = ["--responses", "y*", "--ms", String(ms), "--output", output, "--queue", url];
      return ["--plugin", faultyPlugin, "batch", "sleeps", `${output}.csv`, ...flags];
    },
  };
}

export function expectEachOnce(path: string, { jobs }) {
  const found = readBatchOutput(read(path)).map(({ id, result }) => [id, result?.details.first]);
  expect(found).toEqual(jobs.map(({ id, data }) => [id, data.y[0]]));
}
