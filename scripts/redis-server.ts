import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";

/** Of the throwaway servers that tests and benchmarks start. */
export const password: string = "s3cret-pass";

export interface Launched {
  pid?: number;
  /** All that it has printed. */
  output(): string;
  /** Sends a signal, SIGKILL by default, and gives the exit code and signal. */
  stop(signal?: NodeJS.Signals): Promise<unknown[]>;
  /** Sends a signal that does not end it, such as SIGSTOP. */
  send(signal: NodeJS.Signals): void;
}

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

/** Starts a process and waits until it prints `ready`. */
export async function launch(command: string, args: string[], ready: RegExp): Promise<Launched> {
  const child = spawn(command, args, { stdio: ["ignore", "pipe", "pipe"] });
  const exited = once(child, "close");
  let output = "";
  await new Promise<void>((resolve, reject): void => {
    const listen = (chunk: Buffer): void => {
      output += chunk;
      if (ready.test(output)) resolve();
    };
    child.stdout.on("data", listen);
    child.stderr.on("data", listen);
    exited.then(() => reject(new Error(`${command} ended early: ${output}`)), reject);
  });
  const stop = (signal: NodeJS.Signals = "SIGKILL"): Promise<unknown[]> => {
    child.kill(signal);
    return exited;
  };
  return { pid: child.pid, output: () => output, stop, send: (signal) => void child.kill(signal) };
}

/** A Redis server on loopback, with a password and an append-only file in `folder`. */
export function startRedis(
  port: number,
  folder: string,
  further: Record<string, string | string[]> = {},
): Promise<Launched> {
  mkdirSync(folder, { recursive: true });
  const settings = { port, bind: "127.0.0.1", dir: folder, appendonly: "yes", requirepass: password, save: "" };
  const args = Object.entries({ ...settings, ...further }).flatMap(([name, value]) => [
    `--${name}`,
    ...[value].flat().map(String),
  ]);
  return launch("redis-server", args, /Ready to accept connections/);
}
