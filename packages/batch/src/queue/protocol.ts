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

/** What an abandoned run leaves in Redis goes after a day. */
export const KEEP_SECONDS = 86_400;

export function sharedKey(run: string): string {
  return `selinf:shared:${run}`;
}

/** A list of entries, each a ticket, a space and a reply. */
export function repliesKey(run: string): string {
  return `selinf:replies:${run}`;
}
