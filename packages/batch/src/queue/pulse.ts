import { isPassing } from "./connect.js";

export const TICK_MS = 1000;
/** A wait is announced after this many seconds. */
const NOTICE_SECONDS = 3;

/** Who hears of a wait, and how it is worded. */
export interface WaitOptions {
  /** Says what is waited for. */
  notice: string;
  /** Says that the wait is over. */
  over: string;
  onNotice?(message: string): void;
}

/** The length of a wait. It is counted in ticks, so that a sleeping or busy machine does not look like a long one. */
export class Wait {
  seconds = 0;

  constructor(private readonly options: WaitOptions) {}

  tick(): void {
    if (++this.seconds === NOTICE_SECONDS) this.options.onNotice?.(this.options.notice);
  }

  end(): void {
    if (this.seconds >= NOTICE_SECONDS) this.options.onNotice?.(this.options.over);
    this.seconds = 0;
  }
}

/** What to ask of Redis, and whom to tell. */
export interface PulseOptions {
  probe(): Promise<unknown>;
  /** Called for each second that a probe has gone unanswered. */
  onSilence(seconds: number): void;
  onError(error: unknown): void;
  onNotice?(message: string): void;
  /** Added to the notice of a silence. */
  outlook: string;
}

/** Probes Redis every second, since a frozen server leaves its connections open. Returns a function that stops it. */
export function startPulse(address: string, options: PulseOptions): () => void {
  const { probe, onSilence, onError, onNotice, outlook } = options;
  const silence = new Wait({
    notice: `Waiting for Redis at ${address}, which does not answer. ${outlook}`,
    over: `Redis at ${address} answers again.`,
    onNotice,
  });
  let asking = false;
  const beat = async (): Promise<void> => {
    if (asking) {
      silence.tick();
      return onSilence(silence.seconds);
    }
    asking = true;
    try {
      await probe();
      silence.end();
    } catch (error) {
      if (!isPassing(error)) throw error;
      silence.tick();
      onSilence(silence.seconds);
    } finally {
      asking = false;
    }
  };
  const timer = setInterval(() => beat().catch(onError), TICK_MS);
  return (): void => clearInterval(timer);
}
