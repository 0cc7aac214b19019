/** Work that is ready to be timed. */
export interface Workload<Output = unknown> {
  /** One whole run. */
  run(): Output | Promise<Output>;
  /** A few words on the last run's output, such as how many variables were selected. */
  note?(output: Output): string;
}

/** A figure other than the time of one workload: a ratio, a rate, a size. */
export interface Reading {
  label: string;
  value: number;
  unit: string;
  atMost?: number;
  atLeast?: number;
}

/** A suite file exports a list of these as `benchmarks`. Each runs in a fresh process. */
export interface Benchmark {
  /** Unique in its suite, in kebab case. */
  name: string;
  /** The problem and the options, in a line. */
  description: string;
  /** The CPU time to stay within. */
  targetMs?: number;
  /** The peak memory to stay within, counted from before `setup`, so the data are included. */
  targetMegabytes?: number;
  /** Builds the data, outside the timing. */
  setup?(): Workload | Promise<Workload>;
  /** Takes its own readings, with `cpuTime` of `timing.ts`. */
  measure?(): Reading[] | Promise<Reading[]>;
}

/** Infers the type that `note` receives from what `run` returns. */
export function workload<Output>(run: () => Output | Promise<Output>, note?: (output: Output) => string): Workload {
  return { run, note } as Workload;
}
