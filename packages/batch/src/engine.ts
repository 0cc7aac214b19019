import type { Encoded } from "./encoding.js";

/** Where jobs run. Make one with `threads` or `queue`. */
export interface Engine {
  /** `"threads"` or `"queue"`. */
  readonly name: string;
  /**
   * `destination` is the same text for every run into one file, so that a run can clear up after the last.
   * @internal
   */
  open(shared: Encoded, destination?: string): Promise<Session>;
}

/** An engine at work on one batch. */
export interface Session {
  /** How many jobs to keep under way. */
  readonly window: number;
  /** Runs an encoded job and gives its reply. It rejects only if the whole batch cannot go on. */
  run(job: string): Promise<string>;
  /** Abandons the jobs under way. */
  close(): Promise<void>;
}
