import { appendFileSync, closeSync, createReadStream, fstatSync, fsyncSync, ftruncateSync, openSync } from "node:fs";
import { InputError } from "@selinf/core";
import { LINE_START, parseLine } from "./output-line.js";
import { encodeJob, type Plan } from "./plan.js";

const NEWLINE = 10;

/** The output of a batch, open for more lines. */
export interface OutputFile {
  /** The jobs that it holds already, and whether each failed. */
  readonly done: Map<string, boolean>;
  append(line: string): void;
  close(): void;
}

/** Visits each whole line, and returns what follows the last of them. */
async function scan(path: string, visit: (line: string) => void): Promise<Buffer> {
  let rest: Buffer = Buffer.alloc(0);
  for await (const chunk of createReadStream(path, { highWaterMark: 1 << 20 })) {
    rest = Buffer.concat([rest, chunk]);
    for (let end = rest.indexOf(NEWLINE); end >= 0; end = rest.indexOf(NEWLINE)) {
      visit(rest.toString("utf8", 0, end));
      rest = rest.subarray(end + 1);
    }
  }
  return rest;
}

/** Checks that every line is a job of this very batch, and only then cuts off a half-written last line. */
async function resume(path: string, descriptor: number, plan: Plan): Promise<Map<string, boolean>> {
  const done = new Map<string, boolean>();
  let number = 0;
  const visit = (line: string): void => {
    number++;
    if (line.trim() === "") return;
    const { id, fingerprint, error } = parseLine(line, number);
    const job = plan.jobs.get(id);
    const refuse = (problem: string): InputError =>
      new InputError("otherBatch", `Line ${number} holds ${JSON.stringify(id)}, ${problem}.`);
    if (!job) throw refuse("which is not a job of this batch");
    if (done.has(id)) throw refuse("for the second time");
    if (encodeJob(plan, job).fingerprint !== fingerprint) throw refuse("run with other options or data");
    done.set(id, error !== undefined);
  };
  const rest = await scan(path, visit);
  // After a power cut, the end of a file can be zeros.
  const start = rest.toString("utf8", 0, LINE_START.length);
  if (!LINE_START.startsWith(done.size > 0 ? start.replace(/\0+$/, "") : start)) {
    throw new InputError("invalidOutput", `Line ${number + 1} is not selinf batch output.`);
  }
  if (rest.length > 0) ftruncateSync(descriptor, fstatSync(descriptor).size - rest.length);
  return done;
}

export async function openOutput(path: string, plan: Plan): Promise<OutputFile> {
  const writing = <Value>(task: () => Value): Value => {
    try {
      return task();
    } catch (error) {
      throw new InputError("fileAccess", `Cannot write ${JSON.stringify(path)}: ${(error as Error).message}.`);
    }
  };
  const descriptor = writing(() => openSync(path, "a+"));
  let done: Map<string, boolean>;
  try {
    if (!fstatSync(descriptor).isFile()) throw new InputError("fileAccess", "It is not an ordinary file.");
    done = await resume(path, descriptor, plan);
  } catch (error) {
    closeSync(descriptor);
    if (!(error instanceof InputError)) throw error;
    const message = `Cannot resume ${JSON.stringify(path)}, which is unchanged. ${error.message} To start afresh, choose another output file.`;
    throw new InputError(error.code, message);
  }
  let size = fstatSync(descriptor).size;
  return {
    done,
    append(line: string): void {
      if (fstatSync(descriptor).size !== size) {
        throw new InputError("fileAccess", `Another program is writing ${JSON.stringify(path)}, so this run stops.`);
      }
      writing(() => appendFileSync(descriptor, line));
      size += Buffer.byteLength(line);
    },
    close(): void {
      writing(() => fsyncSync(descriptor));
      closeSync(descriptor);
    },
  };
}
