import { constants } from "node:os";

/** Ctrl-C, `kill`, and Ctrl-Break on Windows. SIGHUP is left alone, since a listener would undo `nohup`. */
const SIGNALS: NodeJS.Signals[] = ["SIGINT", "SIGTERM", "SIGBREAK"];
/** Under npm or npx one Ctrl-C arrives twice, so a repeat counts only after this long. */
const ECHO_MS = 1000;

/** The user's wish to stop. */
export interface Interrupts {
  /** Aborted by the first signal. A second one ends the process at once. */
  signal: AbortSignal;
  /** Gives the signals their usual effect again. */
  stop(): void;
  /** Has the process end by the signal that came, so that a shell's loop stops too. Returns the matching exit code. */
  exitAsInterrupted(): number;
}

export function watchInterrupts(): Interrupts {
  const controller = new AbortController();
  const stop = (): void => {
    for (const name of SIGNALS) process.off(name, listener);
  };
  const listener = (name: NodeJS.Signals): void => {
    controller.abort(name);
    setTimeout(stop, ECHO_MS).unref();
  };
  for (const name of SIGNALS) process.on(name, listener);
  return {
    signal: controller.signal,
    stop,
    exitAsInterrupted(): number {
      const name: NodeJS.Signals = controller.signal.reason;
      // Windows cannot send a signal to a process, only kill it.
      if (process.platform !== "win32") process.once("exit", () => process.kill(process.pid, name));
      return 128 + constants.signals[name];
    },
  };
}
