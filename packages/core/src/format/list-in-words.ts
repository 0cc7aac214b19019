/** A list for a message, as in "a, b and c". It names the first `most` items and counts the rest. */
export function listInWords(items: readonly string[], most = 5): string {
  const named = items.slice(0, most);
  const last = items.length > most ? `${items.length - most} more` : named.pop();
  return named.length > 0 ? `${named.join(", ")} and ${last}` : (last ?? "");
}
