const LONGEST_QUOTE: number = 60;
const LONGEST_LIST: number = 12;

/** A user's text inside a message: shortened, with control characters spelled out. */
export function quote(text: string | number): string {
  const whole = String(text);
  const short = whole.length > LONGEST_QUOTE ? `${whole.slice(0, LONGEST_QUOTE)}…` : whole;
  return `"${short.replace(/\p{Cc}/gu, (mark) => `\\x${mark.charCodeAt(0).toString(16).padStart(2, "0")}`)}"`;
}

/** The first few items, and how many more there are. */
export function listSome<Item>(items: readonly Item[], show: (item: Item) => string = String): string {
  const shown = items.slice(0, LONGEST_LIST).map((item) => show(item));
  return shown.join(", ") + (items.length > shown.length ? ` and ${items.length - shown.length} more` : "");
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
