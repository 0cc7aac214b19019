import * as v from "valibot";

const digest = v.pipe(v.string(), v.regex(/^[0-9a-f]{32}$/));

/** What the queue carries for one job. The shared data and the replies have keys of their own. */
export const envelopeSchema = v.strictObject({
  version: v.literal(1),
  run: digest,
  ticket: v.pipe(v.number(), v.safeInteger()),
  shared: digest,
  job: v.string(),
});

export type Envelope = v.InferOutput<typeof envelopeSchema>;

/**
 * The life of a run's shared data, which its sender renews every second. Workers drop the jobs of a run whose shared
 * data are gone, so this is how long a killed sender's jobs are still worked on. A sender that only paused sends again.
 */
export const LEASE_SECONDS = 10;
/** The life of a job, or of replies that nobody fetches. A sender renews those of its jobs. */
export const KEEP_SECONDS = 600;

/** Starts the reason of a job that failed because Redis would not take its reply. That ends the run. */
export const REPLY_REFUSED = "refused a worker's reply";

export function sharedKey(run: string): string {
  return `selinf:shared:${run}`;
}

/** A list of entries, each a ticket, a space and a reply. */
export function repliesKey(run: string): string {
  return `selinf:replies:${run}`;
}

/** Holds the run that last wrote to a destination, given by its digest. */
export function writerKey(destination: string): string {
  return `selinf:writer:${destination}`;
}
