const MAX_NAMED = 5;

/** The first few of a list, for a message. */
export function someOf(items: string[]): string {
  return items.length > MAX_NAMED
    ? `${items.slice(0, MAX_NAMED).join(", ")} and ${items.length - MAX_NAMED} more`
    : items.join(", ");
}
