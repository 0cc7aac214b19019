import { writeSync } from "node:fs";

type StreamName = "stdout" | "stderr";

const opened = new Set<StreamName>();

function exitOnError(name: StreamName, error: NodeJS.ErrnoException): never {
  // A reader that has seen enough, such as `head`, closes the pipe; that is no fault. Windows calls it EOF.
  if (error.code === "EPIPE" || error.code === "EOF") process.exit();
  if (name === "stdout") standardStream("stderr").write(`error: Cannot write to standard output: ${error.message}.\n`);
  process.exit(2);
}

/** Standard output or error. Node loads its streams on first use, which most runs can do without. */
export function standardStream(name: StreamName): NodeJS.WriteStream {
  if (!opened.has(name)) process[name].on("error", (error) => exitOnError(name, error));
  opened.add(name);
  return process[name];
}

/** Writes to standard output, without a stream as far as that goes. */
export function print(text: string): void {
  let rest = Buffer.from(text);
  // Only the stream can write Unicode to a console of Windows. Once it is in use, it keeps the order.
  if (process.platform !== "win32" && !opened.has("stdout")) {
    try {
      while (rest.length > 0) rest = rest.subarray(writeSync(1, rest));
    } catch {
      // The stream waits for a pipe that is full, and reports any other failure.
    }
  }
  if (rest.length > 0) standardStream("stdout").write(rest);
}
